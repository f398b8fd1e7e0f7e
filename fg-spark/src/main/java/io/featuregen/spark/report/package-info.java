/** The run report: its JSON, its page, its warnings, and the drift between two of them. */
@Internal
@NullMarked
package io.featuregen.spark.report;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
