/** The {@code featuregen} command. Its arguments are public; its classes are not. */
@Internal
@NullMarked
package io.featuregen.spark.cli;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
