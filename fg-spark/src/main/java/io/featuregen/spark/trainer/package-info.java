/**
 * The configs with which TorchEasyRec and EasyRec train on an output, and what each would misread.
 */
@Internal
@NullMarked
package io.featuregen.spark.trainer;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
