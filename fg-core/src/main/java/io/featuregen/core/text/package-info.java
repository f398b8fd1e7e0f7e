/** Text as UTF-8 bytes: splitting, searching, hashing, and numbers to and from text. */
@Internal
@NullMarked
package io.featuregen.core.text;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
