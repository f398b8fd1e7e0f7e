/**
 * Immutable feature specs, and the readers of their typed keys. Nothing here or beyond knows JSON.
 */
@Internal
@NullMarked
package io.featuregen.core.spec;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
