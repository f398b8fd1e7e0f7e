package io.featuregen.core.column;

import io.featuregen.core.annotation.Internal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A batch of rows, each a range of {@link #values}. A row without values is "no value".
 *
 * <p>To write a row, add to {@link #values} and call {@link #endRow}. When reading, go by {@link
 * #start} and {@link #end}: rows may share values or leave some out.
 */
@Internal
public final class ColumnBuffer {
  private final BufferLimits limits;
  private final ValueBuffer ownValues;
  private final ValueBuffer ownMapValues;
  private ValueBuffer values;
  private ValueBuffer mapValues;
  private boolean hasMapValues;
  private @Nullable Column forPlugIns;
  private int rows;
  private int pendingStart;

  // The offsets are written only from the first row that makes the column not flat.
  private boolean flat = true;
  private int[] ownStarts = ValueBuffer.NO_INTS;
  private int[] ownEnds = ValueBuffer.NO_INTS;
  private int[] starts = ownStarts;
  private int[] ends = ownEnds;

  // Statistics of the offsets, computed on demand and valid while rows equals measuredRows.
  private int measuredRows = -1;
  private int longestRow;
  private int emptyRows;
  private boolean dense;

  public ColumnBuffer() {
    this(BufferLimits.ENGINE);
  }

  ColumnBuffer(BufferLimits limits) {
    this.limits = limits;
    ownValues = new ValueBuffer(limits);
    ownMapValues = new ValueBuffer(limits);
    values = ownValues;
    mapValues = ownMapValues;
  }

  /** This column as plug-ins see it. */
  public Column forPlugIns() {
    if (forPlugIns == null) {
      forPlugIns = new Column(this);
    }
    return forPlugIns;
  }

  public int rows() {
    return rows;
  }

  /** The index in {@link #values} of the row's first value. */
  public int start(int row) {
    return flat ? row : starts[row];
  }

  /** The index in {@link #values} after the row's last value. */
  public int end(int row) {
    return flat ? row + 1 : ends[row];
  }

  /** How many values the row has. */
  public int count(int row) {
    return flat ? 1 : ends[row] - starts[row];
  }

  public boolean isEmpty(int row) {
    return !flat && ends[row] == starts[row];
  }

  /** The values of all rows. For a map, these are its keys. */
  public ValueBuffer values() {
    return values;
  }

  /** For a map, the value of each key; for weighted ids, the weight of each id. */
  public ValueBuffer mapValues() {
    return mapValues;
  }

  /** Ends a row, which holds the values that have been added since the last row ended. */
  public void endRow() {
    addRow(pendingStart, values.size());
    pendingStart = values.size();
  }

  public ValueType type() {
    return values.type();
  }

  public boolean hasMapValues() {
    return hasMapValues;
  }

  /**
   * Whether row {@code i} holds exactly the value at index {@code i}, for every row. A loop can
   * then run over the values and ignore the rows.
   */
  public boolean isFlat() {
    return flat;
  }

  /**
   * Whether the rows cover the values in order from index 0, without gaps or overlaps. A loop can
   * then run over the values and ignore the rows.
   */
  public boolean isDense() {
    measure();
    return dense;
  }

  /** The most values that a row has. */
  public int longestRow() {
    measure();
    return longestRow;
  }

  /** How many rows have no value. */
  public int emptyRows() {
    measure();
    return emptyRows;
  }

  /** The index of the first value of the row being written. */
  public int pendingStart() {
    return pendingStart;
  }

  /** In a column that is flat so far, makes a row of each value. */
  public void endFlatRows() {
    rows = values.size();
    pendingStart = rows;
  }

  /** Takes back the values added since the last row ended. */
  public void discardPending() {
    values.truncate(pendingStart);
    if (hasMapValues) {
      mapValues.truncate(pendingStart);
    }
  }

  /**
   * Adds a range of another column's values to the row being written, with their map values if this
   * column has map values.
   */
  public void addAll(ColumnBuffer source, int from, int to) {
    for (int i = from; i < to; i++) {
      values.add(source.values, i);
      addMapValueOf(source, i);
    }
  }

  /**
   * Adds the map value at an index of {@code source}. Does nothing if this column has no map
   * values.
   */
  public void addMapValueOf(ColumnBuffer source, int index) {
    if (hasMapValues) {
      mapValues.add(source.mapValues, index);
    }
  }

  /** Adds a row that refers to a range of the existing values. */
  public void addRow(int from, int to) {
    if (flat && from == rows && to == rows + 1) {
      rows++;
      return;
    }
    if (flat || rows == starts.length) {
      makeRoomForOffsets(1);
    }
    starts[rows] = from;
    ends[rows++] = to;
  }

  /**
   * Adds {@code count} adjacent rows. Row {@code i} spans the values from {@code offsets[i]} up to
   * {@code offsets[i + 1]}.
   */
  public void addRows(int[] offsets, int count) {
    if (!flat || !continuesFlat(offsets, count)) {
      makeRoomForOffsets(count);
      System.arraycopy(offsets, 0, starts, rows, count);
      System.arraycopy(offsets, 1, ends, rows, count);
    }
    rows += count;
    pendingStart = offsets[count];
  }

  /** Whether two rows hold the same values. */
  boolean sameRows(int one, int other) {
    int count = count(one);
    if (count != count(other)) {
      return false;
    }
    for (int i = 0; i < count; i++) {
      if (!values.same(start(one) + i, start(other) + i)
          || (hasMapValues && !mapValues.same(start(one) + i, start(other) + i))) {
        return false;
      }
    }
    return true;
  }

  /** Empties the column for new values. */
  public void reset(ValueType type) {
    values = ownValues;
    mapValues = ownMapValues;
    hasMapValues = false;
    values.reset(type);
    resetRows();
    pendingStart = 0;
  }

  /**
   * Makes a column that has just been reset a map column, and returns the empty buffer for its map
   * values.
   */
  public ValueBuffer withMapValues(ValueType type) {
    hasMapValues = true;
    mapValues.reset(type);
    return mapValues;
  }

  /**
   * Empties the column for new values of the given type. If {@code source} has map values, this
   * column is set up to borrow them.
   */
  public void resetLike(ColumnBuffer source, ValueType type) {
    reset(type);
    if (source.hasMapValues) {
      withMapValues(source.mapValues.type()).resetToBorrow(source.mapValues);
    }
  }

  /**
   * Empties the column so that values of {@code source}, or parts of their text, can be added
   * without copying the text.
   */
  public void resetToBorrow(ColumnBuffer source) {
    resetLike(source, source.type());
    values.resetToBorrow(source.values);
  }

  /**
   * Empties the column and shares the value buffers of {@code source}, so that {@link #addRow} can
   * define rows over them.
   */
  public void resetToView(ColumnBuffer source) {
    values = source.values;
    mapValues = source.mapValues;
    hasMapValues = source.hasMapValues;
    resetRows();
  }

  /** Makes this column a view of all rows of {@code source}. */
  public void viewOf(ColumnBuffer source) {
    resetToView(source);
    viewOfRowsIn(source);
  }

  /**
   * Makes this column a view of the rows of {@code source} that the first {@code count} entries of
   * {@code chosen} name.
   */
  public void viewOf(ColumnBuffer source, int[] chosen, int count) {
    resetToView(source);
    makeRoomForOffsets(count);
    for (int row = 0; row < count; row++) {
      starts[row] = source.start(chosen[row]);
      ends[row] = source.end(chosen[row]);
    }
    rows = count;
  }

  /** Makes this column a view that repeats the first row of {@code source} {@code count} times. */
  public void viewOfRepeated(ColumnBuffer source, int count) {
    resetToView(source);
    makeRoomForOffsets(count);
    Arrays.fill(starts, 0, count, source.start(0));
    Arrays.fill(ends, 0, count, source.end(0));
    rows = count;
  }

  /**
   * Shares the row offsets of {@code source}, whose values must correspond one to one to this
   * column's. No rows may be added afterwards.
   */
  public void viewOfRowsIn(ColumnBuffer source) {
    source.measure();
    rows = source.rows;
    flat = source.flat;
    starts = source.starts;
    ends = source.ends;
    measuredRows = rows;
    longestRow = source.longestRow;
    emptyRows = source.emptyRows;
    dense = source.dense;
  }

  /**
   * Returns the total number of values in a range of rows. A value that several rows share counts
   * once for each of them.
   */
  public long valueCount(int from, int to) {
    if (from < to && isDense()) {
      return (long) end(to - 1) - start(from);
    }
    long count = 0;
    for (int row = from; row < to; row++) {
      count += count(row);
    }
    return count;
  }

  /**
   * Returns the bytes of text that a copy of a range of rows would hold, including text that this
   * column only borrows or shares.
   */
  public long textBytes(int from, int to) {
    return textBytes(values, from, to) + (hasMapValues ? textBytes(mapValues, from, to) : 0);
  }

  private long textBytes(ValueBuffer of, int from, int to) {
    if (from == to || of.type() != ValueType.STRING) {
      return 0;
    }
    if (isDense()) {
      return of.textBytes(start(from), end(to - 1));
    }
    long bytes = 0;
    for (int row = from; row < to; row++) {
      bytes += of.textBytes(starts[row], ends[row]);
    }
    return bytes;
  }

  private void resetRows() {
    rows = 0;
    flat = true;
    measuredRows = -1;
    starts = ownStarts;
    ends = ownEnds;
  }

  private boolean continuesFlat(int[] offsets, int count) {
    int row = 0;
    while (row <= count && offsets[row] == rows + row) {
      row++;
    }
    return row > count;
  }

  /**
   * Makes room for the offsets of {@code more} further rows. A flat column gets explicit offsets
   * and stops being flat.
   */
  private void makeRoomForOffsets(int more) {
    if (starts.length - rows < more) {
      int capacity = limits.growValues(starts.length, (long) rows + more);
      ownStarts = Arrays.copyOf(starts, capacity);
      ownEnds = Arrays.copyOf(ends, capacity);
      starts = ownStarts;
      ends = ownEnds;
    }
    for (int row = 0; flat && row < rows; row++) {
      starts[row] = row;
      ends[row] = row + 1;
    }
    flat = false;
  }

  private void measure() {
    if (measuredRows == rows) {
      return;
    }
    int longest = flat ? 1 : 0;
    int empty = 0;
    int gaps = 0;
    int previousEnd = 0;
    for (int row = 0, count = flat ? 0 : rows; row < count; row++) {
      int length = ends[row] - starts[row];
      longest = Math.max(longest, length);
      empty += (length - 1) >>> 31;
      gaps |= starts[row] ^ previousEnd;
      previousEnd = ends[row];
    }
    measuredRows = rows;
    longestRow = longest;
    emptyRows = empty;
    dense = gaps == 0;
  }
}
