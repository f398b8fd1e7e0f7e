/** Applies an fg.json to a Spark dataset: {@link io.featuregen.spark.FgSpark}. */
@NullMarked
package io.featuregen.spark;

import org.jspecify.annotations.NullMarked;
