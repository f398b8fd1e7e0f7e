/** The interfaces for opening sources and targets. Each kind of location has a subpackage. */
@Internal
@NullMarked
package io.featuregen.spark.connector;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
