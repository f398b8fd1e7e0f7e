/** What TorchEasyRec and EasyRec need of an output, as their sources show it. */
@Internal
@NullMarked
package io.featuregen.spark.trainer;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
