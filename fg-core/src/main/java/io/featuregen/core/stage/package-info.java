/**
 * The work that all operators share: preparing inputs before a kernel, and post-processing after
 * it.
 */
@Internal
@NullMarked
package io.featuregen.core.stage;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
