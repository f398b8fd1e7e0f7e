/** Reads ORC through Spark's reader, and writes it through the ORC library. */
@Internal
@NullMarked
package io.featuregen.spark.format.orc;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
