/** Runs one batch of rows through a plan: shared inputs, sequences and bad values. */
@Internal
@NullMarked
package io.featuregen.core.exec;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
