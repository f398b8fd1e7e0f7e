/** Spark's internal rows, batches and plans. It keeps to what Spark 3.3 to 4.3 have in common. */
@Internal
@NullMarked
package io.featuregen.spark.catalyst;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
