/** The commands as library classes: each opens, binds, computes, checks and publishes. */
@Internal
@NullMarked
package io.featuregen.spark.run;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
