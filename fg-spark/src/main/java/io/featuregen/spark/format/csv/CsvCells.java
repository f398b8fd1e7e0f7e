package io.featuregen.spark.format.csv;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import java.util.Arrays;

/**
 * The cells of a batch of records, as ranges of one copy of their bytes. They come row by row and
 * leave column by column, each in a loop that has no branch on null cells.
 */
final class CsvCells {
  private static final int NULL = -1;

  /** The cells of a record that are kept, in order. */
  private final int[] kept;

  private final byte[] nullMark;
  private final ValueBuffer text = ValueBuffer.unbounded();
  private int rows;

  // Row after row, for each kept cell.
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

  /** Turns the commas of one of the last row's kept cells into points. */
  void replaceCommas(int index) {
    int cell = (rows - 1) * kept.length + index;
    byte[] bytes = text.bytes();
    for (int at = starts[cell]; at < starts[cell] + lengths[cell]; at++) {
      bytes[at] = bytes[at] == ',' ? (byte) '.' : bytes[at];
    }
  }

  /** Puts one of the kept cells of all rows into an empty column, which borrows the text. */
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
    // The next value overwrites what a null cell has written.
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
