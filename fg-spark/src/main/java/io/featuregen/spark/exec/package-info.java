/**
 * Runs a job as a {@code mapPartitions}: the config bound to an input, the tasks, their bad rows
 * and their counts.
 */
@Internal
@NullMarked
package io.featuregen.spark.exec;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
