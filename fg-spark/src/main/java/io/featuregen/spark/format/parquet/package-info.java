/** Reads and writes Parquet pages, straight from and to the engine's columns. */
@Internal
@NullMarked
package io.featuregen.spark.format.parquet;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
