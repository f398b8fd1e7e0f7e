/**
 * The plan on Spark: bound to a schema on the driver, and executed by a task for each partition.
 */
@Internal
@NullMarked
package io.featuregen.spark.job;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
