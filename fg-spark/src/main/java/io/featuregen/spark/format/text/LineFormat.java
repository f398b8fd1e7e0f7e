package io.featuregen.spark.format.text;

import io.featuregen.core.column.ValueVector;
import org.jspecify.annotations.Nullable;

/** How the rows of one file are written as lines. */
public interface LineFormat {
  /** Writes what comes before the cell of a column. */
  void startCell(int column, LineBuffer line);

  /** Writes the cell of a reserved column, which is given as a plain Java value. */
  void reserve(int column, @Nullable Object value, LineBuffer line);

  /**
   * Writes the cell for one entry of a feature. The bytes must depend only on the entry, since they
   * may be copied for later rows with that entry.
   */
  void feature(int column, ValueVector entries, int entry, LineBuffer line);

  /**
   * Completes the line that begins at {@code start}, without adding the line break. Returns whether
   * the bytes of any cell were moved within the buffer.
   */
  default boolean endLine(int start, LineBuffer line) {
    return false;
  }
}
