/** Tables of Spark's catalog. */
@Internal
@NullMarked
package io.featuregen.spark.connector.catalog;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
