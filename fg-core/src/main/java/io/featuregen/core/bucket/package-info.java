/** The binners: hashes, vocabularies, boundaries and plain bucket numbers. */
@Internal
@NullMarked
package io.featuregen.core.bucket;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
