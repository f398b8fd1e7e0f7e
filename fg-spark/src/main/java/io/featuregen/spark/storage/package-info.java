/** Paths on Hadoop's file systems, and folders that are replaced as a whole. */
@Internal
@NullMarked
package io.featuregen.spark.storage;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
