/** Files and folders on any of Hadoop's file systems. */
@Internal
@NullMarked
package io.featuregen.spark.connector.files;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
