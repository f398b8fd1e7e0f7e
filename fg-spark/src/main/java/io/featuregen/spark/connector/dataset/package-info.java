/** A dataset as a source. */
@Internal
@NullMarked
package io.featuregen.spark.connector.dataset;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
