/** Reads CSV and JSON Lines as people save them. A line that is no row is marked, never dropped. */
@Internal
@NullMarked
package io.featuregen.spark.text;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
