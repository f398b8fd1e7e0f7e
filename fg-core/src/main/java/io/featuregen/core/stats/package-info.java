/** What a run counts for its report. */
@Internal
@NullMarked
package io.featuregen.core.stats;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
