package io.featuregen.core.kernel;

import io.featuregen.core.column.ColumnBuffer;

/** The inputs of a built-in kernel or a stage. In a sequence, each step is a row. */
public interface EngineBatch {
  int rows();

  /** An input, by its position, in the form that the operator asked for. Do not change it. */
  ColumnBuffer input(int index);

  /**
   * Reports a bad value. The kernel still ends the row, and what it wrote there is ignored.
   *
   * @param reason completes the sentence that starts with the value, as in "is not a date"
   */
  void reject(int row, String value, String reason);

  /** A number that identifies the row and step within its job, the same on every attempt. */
  default long position(int row) {
    return row;
  }

  /** Removes a step from its sequence. Outside sequences this does nothing. */
  default void dropStep(int row) {}

  /** Counts a row's lookups towards the hit rate in the run report. */
  default void countLookups(int row, int keys, int hits) {}

  /** Counts a value that had no bucket of its own: an unknown word, or an integer out of range. */
  default void countMiss(int row) {}
}
