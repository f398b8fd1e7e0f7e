/** What all file formats share: splits, writers, and the conversion of cells between types. */
@Internal
@NullMarked
package io.featuregen.spark.format;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
