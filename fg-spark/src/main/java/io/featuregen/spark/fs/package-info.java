/** Paths, listings and folders that are replaced whole, on any Hadoop file system. */
@Internal
@NullMarked
package io.featuregen.spark.fs;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
