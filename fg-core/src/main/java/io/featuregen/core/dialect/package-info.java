/** From the text of an fg.json to specs, with one class for each dialect. */
@Internal
@NullMarked
package io.featuregen.core.dialect;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
