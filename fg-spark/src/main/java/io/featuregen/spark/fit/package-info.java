/** Fits boundaries and vocabularies to data, and writes them into a plain fg.json. */
@Internal
@NullMarked
package io.featuregen.spark.fit;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
