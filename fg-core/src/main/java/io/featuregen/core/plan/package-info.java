/** Binds a graph to the types of an input, and executes it a batch at a time. */
@Internal
@NullMarked
package io.featuregen.core.plan;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
