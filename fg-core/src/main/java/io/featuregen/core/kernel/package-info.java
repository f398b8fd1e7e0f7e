/** What the built-in operators and stages see of a batch, which is more than plug-ins do. */
@Internal
@NullMarked
package io.featuregen.core.kernel;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
