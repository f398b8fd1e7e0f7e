/** MaxCompute tables. No other package touches the ODPS SDK. */
@Internal
@NullMarked
package io.featuregen.spark.connector.maxcompute;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
