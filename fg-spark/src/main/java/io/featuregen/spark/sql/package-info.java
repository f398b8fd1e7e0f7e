/** The data source behind {@code CREATE TEMP VIEW f USING fg}. */
@Internal
@NullMarked
package io.featuregen.spark.sql;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
