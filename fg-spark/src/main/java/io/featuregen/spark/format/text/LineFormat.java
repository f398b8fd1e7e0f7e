package io.featuregen.spark.format.text;

import io.featuregen.core.column.ValueVector;
import org.jspecify.annotations.Nullable;

/** How the rows of one file are written as lines. */
public interface LineFormat {
  /** Writes what comes before the cell of a column. */
  void startCell(int column, LineBuffer line);

  /** Writes a reserve, which is given as a plain value. */
  void reserve(int column, @Nullable Object value, LineBuffer line);

  /**
   * Writes an entry of a feature. The bytes must depend on nothing else, since they may be
   * repeated.
   */
  void feature(int column, ValueVector entries, int entry, LineBuffer line);

  /**
   * Completes the line that starts at a position, without its line break. Returns whether it has
   * moved any cell.
   */
  default boolean endLine(int start, LineBuffer line) {
    return false;
  }
}
