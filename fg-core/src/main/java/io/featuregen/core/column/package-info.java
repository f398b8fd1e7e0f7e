/** The batch: typed, ragged columns over primitive arrays that are reused from batch to batch. */
@NullMarked
package io.featuregen.core.column;

import org.jspecify.annotations.NullMarked;
