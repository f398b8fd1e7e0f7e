/** What readers hand to a task: batches of input columns. */
@Internal
@NullMarked
package io.featuregen.spark.task;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
