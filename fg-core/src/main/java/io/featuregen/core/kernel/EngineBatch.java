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

  /**
   * Counts the batch's lookups towards the hit rate in the run report. Each row of {@code keys} has
   * a value for each lookup, and each row of {@code hits} a value for each hit. Both columns must
   * stay unchanged until the next batch.
   */
  default void countLookups(ColumnBuffer keys, ColumnBuffer hits) {}

  /** Counts a value that had no bucket of its own: an unknown word, or an integer out of range. */
  default void countMiss(int row) {}
}
