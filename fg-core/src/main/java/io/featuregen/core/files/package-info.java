/** Reads a config, and the files that it names. */
@Internal
@NullMarked
package io.featuregen.core.files;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
