package io.featuregen.core.exec;

import io.featuregen.core.column.BufferFullException;
import io.featuregen.core.column.ColumnBuffer;

/** The rows that an execution is working on, and the memory that they have taken so far. */
final class RowRange {

  /**
   * The maximum size of one feature's result. The result must fit a buffer when it is flattened,
   * which a writer may do at any time.
   */
  private static final long MAX_RESULT_BYTES = (long) BufferFullException.MAX_VALUES * Long.BYTES;

  /** The encoding of what is computed row by row. */
  final Encoding flat = new Encoding();

  /** The encoding of constants. */
  final Encoding constant = new Encoding();

  ColumnLoader source = (column, from, to, into) -> {};
  int from;
  int rows;
  long firstPosition;
  long bytes;
  long dictionaryBytes;

  /** Whether the results of a whole dictionary have been too large for the buffers. */
  boolean dictionaryOverflowed;

  /**
   * The serial number of the current attempt at a batch, by which a {@link PreparedColumn} knows
   * whether it is up to date.
   */
  long number;

  void begin(ColumnLoader newSource, int newFrom, int newRows, long position) {
    source = newSource;
    from = newFrom;
    rows = newRows;
    firstPosition = position;
    bytes = 0;
    dictionaryBytes = 0;
    number++;
    flat.resetToFlat(rows);
    constant.resetToIds(rows); // A new array holds zeros, and nothing else is ever written to it.

    constant.setEntries(1);
  }

  /** Keeps only the rows that the first {@code count} entries of {@code kept} name. */
  void select(int[] kept, int count) {
    flat.select(kept, count);
    constant.select(kept, count);
    rows = count;
  }

  /**
   * Whether columns may be encoded in this batch. A batch of one row is always flat, so that a full
   * buffer can be blamed on that row alone.
   */
  boolean allowsEncodings() {
    return rows > 1;
  }

  /**
   * Charges a dictionary of {@code size} bytes to the memory budget if there is room, and returns
   * whether it was admitted.
   */
  boolean admitDictionary(long size) {
    boolean admitted =
        !dictionaryOverflowed && dictionaryBytes + size <= MemoryBudget.DICTIONARY_BYTES;
    dictionaryBytes += admitted ? size : 0;
    return admitted;
  }

  /**
   * Throws if the batch is a single row that would overflow a buffer when copied, even if its
   * values are only borrowed so far.
   */
  void checkSingleRow(ColumnBuffer column) {
    if (rows == 1
        && (column.valueCount(0, column.rows()) > BufferFullException.MAX_VALUES
            || column.textBytes(0, column.rows()) > BufferFullException.MAX_BYTES)) {
      throw new BufferFullException();
    }
  }

  /**
   * Adds one result's bytes to the memory of the batch. Throws {@link BufferFullException} if a
   * batch of several rows has become too large.
   */
  void charge(long resultBytes) {
    bytes += resultBytes;
    if (rows > 1 && (bytes > MemoryBudget.BATCH_BYTES || resultBytes > MAX_RESULT_BYTES)) {
      throw new BufferFullException();
    }
  }
}
