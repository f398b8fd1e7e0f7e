/** Reads and writes JSON Lines. */
@Internal
@NullMarked
package io.featuregen.spark.format.jsonl;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
