package io.featuregen.core.plugin;

import io.featuregen.core.column.Column;

/** The inputs of a kernel. In a sequence, each step is a row. The engine implements this. */
public interface Batch {
  int rows();

  /** An input, by its position, in the form that the operator asked for. Do not change it. */
  Column input(int index);

  /**
   * Reports a bad value. The kernel still ends the row, and what it wrote there is ignored.
   *
   * @param reason completes the sentence that starts with the value, as in "is not a date"
   */
  void reject(int row, String value, String reason);
}
