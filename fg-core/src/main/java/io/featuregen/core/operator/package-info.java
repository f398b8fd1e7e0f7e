/**
 * One class for each {@code feature_type}, listed in {@link io.featuregen.core.operator.Operators}.
 */
@Internal
@NullMarked
package io.featuregen.core.operator;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
