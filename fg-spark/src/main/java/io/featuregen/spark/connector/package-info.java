/** What a source and a target are. Each kind of location has a package below. */
@Internal
@NullMarked
package io.featuregen.spark.connector;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
