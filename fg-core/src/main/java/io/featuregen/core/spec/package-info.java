/**
 * Immutable feature specs, and the readers of their typed keys. Neither this package nor the code
 * that compiles and runs the specs parses the config's JSON.
 */
@Internal
@NullMarked
package io.featuregen.core.spec;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
