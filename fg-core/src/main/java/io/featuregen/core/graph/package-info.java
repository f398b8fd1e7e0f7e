/** A config compiled into features that know their inputs, in dependency order. */
@Internal
@NullMarked
package io.featuregen.core.graph;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
