/** The mapPartitions: a config bound to an input, its tasks, their bad rows and their counts. */
@Internal
@NullMarked
package io.featuregen.spark.exec;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
