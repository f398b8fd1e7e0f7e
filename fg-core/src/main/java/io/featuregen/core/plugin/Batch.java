package io.featuregen.core.plugin;

import io.featuregen.core.annotation.Internal;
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

  /** A number that identifies the row and step within its job, the same on every attempt. */
  @Internal
  default long position(int row) {
    return row;
  }

  /** Removes a step from its sequence. Outside sequences this does nothing. */
  @Internal
  default void dropStep(int row) {}

  /** Counts a row's lookups towards the hit rate in the run report. */
  @Internal
  default void countLookups(int row, int keys, int hits) {}

  /** Counts a value that had no bucket of its own: an unknown word, or an integer out of range. */
  @Internal
  default void countMiss(int row) {}
}
