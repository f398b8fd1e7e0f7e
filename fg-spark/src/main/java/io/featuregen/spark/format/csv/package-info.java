/** Reads and writes CSV, TSV and Hive's text files. */
@Internal
@NullMarked
package io.featuregen.spark.format.csv;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
