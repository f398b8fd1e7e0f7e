/** What the Python package calls through Py4J. */
@Internal
@NullMarked
package io.featuregen.spark.python;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
