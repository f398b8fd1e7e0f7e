package io.featuregen.spark.format.csv;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import java.util.Arrays;

/**
 * The cells of a batch of CSV records, as ranges of one copy of their bytes. Cells are added row by
 * row and copied out column by column, each in a loop that does not branch on null cells.
 */
final class CsvCells {
  private static final int NULL = -1;

  /** The positions within a record of the cells that are kept, in ascending order. */
  private final int[] kept;

  private final byte[] nullMark;
  private final ValueBuffer text = ValueBuffer.unbounded();
  private int rows;

  // Where each kept cell starts in the text and how long it is, row after row.
  private int[] starts = {};
  private int[] lengths = {};

  private int[] offsets = {};

  CsvCells(int[] kept, byte[] nullMark) {
    this.kept = kept;
    this.nullMark = nullMark;
  }

  void reset() {
    text.reset(ValueType.STRING);
    rows = 0;
  }

  void add(CsvRecord record) {
    int first = addRow();
    if (kept.length == 0) {
      return;
    }
    int from = record.starts[kept[0]];
    int length = record.ends[kept[kept.length - 1]] - from;
    int at = text.reserve(length);
    System.arraycopy(record.bytes, from, text.bytes(), at, length);
    for (int i = 0; i < kept.length; i++) {
      starts[first + i] = record.starts[kept[i]] + at - from;
      lengths[first + i] = record.lengthUnlessNull(kept[i], nullMark);
    }
  }

  void addNulls() {
    int first = addRow();
    Arrays.fill(lengths, first, first + kept.length, NULL);
  }

  /**
   * Turns decimal commas into points, in the kept cell {@code index} of the row that was added
   * last.
   */
  void replaceCommas(int index) {
    int cell = (rows - 1) * kept.length + index;
    byte[] bytes = text.bytes();
    for (int at = starts[cell]; at < starts[cell] + lengths[cell]; at++) {
      bytes[at] = bytes[at] == ',' ? (byte) '.' : bytes[at];
    }
  }

  /** Puts the kept cell {@code index} of every row into an empty column, which borrows the text. */
  void copyTo(int index, ColumnBuffer column) {
    ValueBuffer values = column.values();
    values.resetToBorrow(text);
    offsets = offsets.length <= rows ? new int[2 * rows + 1] : offsets;
    int count = 0;
    for (int row = 0; row < rows; row++) {
      count += ~lengths[row * kept.length + index] >>> 31;
      offsets[row + 1] = count;
    }
    values.extend(count);
    int[] valueStarts = values.starts();
    int[] valueEnds = values.ends();
    // A null cell also writes a range, which the next value overwrites.
    for (int row = 0, cell = index; offsets[row] < count; row++, cell += kept.length) {
      valueStarts[offsets[row]] = starts[cell];
      valueEnds[offsets[row]] = starts[cell] + lengths[cell];
    }
    column.addRows(offsets, rows);
  }

  private int addRow() {
    int first = rows++ * kept.length;
    if (starts.length < first + kept.length) {
      starts = Arrays.copyOf(starts, 2 * (first + kept.length));
      lengths = Arrays.copyOf(lengths, starts.length);
    }
    return first;
  }
}
