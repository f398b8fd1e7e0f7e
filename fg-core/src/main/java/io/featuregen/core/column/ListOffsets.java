package io.featuregen.core.column;

import io.featuregen.core.annotation.Internal;
import java.util.Arrays;

/** Says which steps belong to which row of a sequence. The steps of a row are adjacent. */
@Internal
public final class ListOffsets {
  private int[] offsets = new int[16];
  private int rows;

  public int rows() {
    return rows;
  }

  public int start(int row) {
    return offsets[row];
  }

  public int end(int row) {
    return offsets[row + 1];
  }

  public int count(int row) {
    return offsets[row + 1] - offsets[row];
  }

  /** The row that holds a step. */
  public int rowOf(int step) {
    int low = 0;
    int high = rows - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (end(middle) <= step) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  public boolean sameAs(ListOffsets other) {
    int row = 0;
    while (row < rows && row < other.rows && end(row) == other.end(row)) {
      row++;
    }
    return row == rows && row == other.rows;
  }

  public void reset() {
    rows = 0;
  }

  /** Ends a row, given the number of steps in all rows so far. */
  public void endRow(int totalSteps) {
    if (rows + 1 == offsets.length) {
      offsets = Arrays.copyOf(offsets, 2 * offsets.length);
    }
    offsets[++rows] = totalSteps;
  }
}
