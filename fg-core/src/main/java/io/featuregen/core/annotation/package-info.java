/** Marks the line between the public surface and the rest. */
@NullMarked
package io.featuregen.core.annotation;

import org.jspecify.annotations.NullMarked;
