/** Writes features to Parquet a column at a time, straight from the engine's buffers. */
@Internal
@NullMarked
package io.featuregen.spark.parquet;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
