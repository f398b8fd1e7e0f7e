/** ORC, through Spark's reader. */
@Internal
@NullMarked
package io.featuregen.spark.format.orc;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
