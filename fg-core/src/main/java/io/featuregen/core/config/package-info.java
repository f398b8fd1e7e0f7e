/** Reads fg.json into entries, and collects what is wrong with it. */
@Internal
@NullMarked
package io.featuregen.core.config;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
