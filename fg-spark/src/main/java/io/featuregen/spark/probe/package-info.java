/**
 * {@code featuregen probe}: test rows that a user runs through pyfg, and the comparison of its
 * values with ours.
 */
@Internal
@NullMarked
package io.featuregen.spark.probe;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
