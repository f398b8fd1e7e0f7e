package io.featuregen.core.plugin;

import io.featuregen.core.column.ValueType;

/**
 * What a feature computes, immutable and shared by all threads. The engine does the rest: it splits
 * the inputs, unfolds sequences, and applies dimension, normalizer, default and binner.
 */
public interface Operator {
  /** The form in which the kernel wants an input, by its position in {@code expression}. */
  InputForm inputForm(int input);

  /** The type of the values that the kernel writes, and the default {@code value_type}. */
  ValueType resultType();

  /** The default {@code value_dimension}: 1 for a scalar, 0 for a list of any length. */
  default int dimension() {
    return 0;
  }

  /** A kernel for one thread, which may keep buffers between batches. */
  Kernel newKernel();
}
