/** Plain Java values in and out of the engine, for requests and for people to read. */
@Internal
@NullMarked
package io.featuregen.core.plain;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
