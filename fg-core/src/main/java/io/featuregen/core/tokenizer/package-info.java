/** Tokenizer models, run by Hugging Face's library through the native build that DJL bundles. */
@Internal
@NullMarked
package io.featuregen.core.tokenizer;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
