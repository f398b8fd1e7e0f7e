/** Formulas: parsed once into a list of operations, then evaluated a batch at a time. */
@Internal
@NullMarked
package io.featuregen.core.expr;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
