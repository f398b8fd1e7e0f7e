/** Applies an fg.json to rows. Start with {@link io.featuregen.core.FgHandler}. */
@NullMarked
package io.featuregen.core;

import org.jspecify.annotations.NullMarked;
