/** Compares two feature tables cell by cell. */
@Internal
@NullMarked
package io.featuregen.spark.diff;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
