/** What CSV and JSON Lines share: compression, encodings and lines. */
@Internal
@NullMarked
package io.featuregen.spark.format.text;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
