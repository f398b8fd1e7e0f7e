/** Specs compiled into a graph of features, and the graph bound to an input's types. */
@Internal
@NullMarked
package io.featuregen.core.plan;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
