/** MaxCompute tables as source and target. No other package touches the ODPS SDK. */
@Internal
@NullMarked
package io.featuregen.spark.maxcompute;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
