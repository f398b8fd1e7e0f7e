/** The hash functions of pyfg. */
@Internal
@NullMarked
package io.featuregen.core.hash;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
