/** Drafts an fg.json from a sample of a table. */
@Internal
@NullMarked
package io.featuregen.spark.init;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
