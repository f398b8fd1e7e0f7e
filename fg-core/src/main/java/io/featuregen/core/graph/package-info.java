/** Classes whose names are part of what an earlier release serialized. */
@Internal
@NullMarked
package io.featuregen.core.graph;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
