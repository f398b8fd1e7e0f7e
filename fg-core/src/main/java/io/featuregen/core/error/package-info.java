/** Errors that the user can act on. Their messages are complete without a stack trace. */
@NullMarked
package io.featuregen.core.error;

import org.jspecify.annotations.NullMarked;
