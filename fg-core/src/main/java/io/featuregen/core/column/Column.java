package io.featuregen.core.column;

import io.featuregen.core.annotation.Internal;
import java.util.Arrays;

/**
 * A batch of rows, each a range of {@link #values}. A row without values is "no value".
 *
 * <p>To write a row, add to {@link #values} and call {@link #endRow}. When reading, go by {@link
 * #start} and {@link #end}: rows may share values or leave some out.
 */
public final class Column {
  private final BufferLimits limits;
  private final Values ownValues;
  private final Values ownMapValues;
  private Values values;
  private Values mapValues;
  private boolean hasMapValues;
  private int rows;
  private int pendingStart;

  // The offsets are written only from the first row that makes the column not flat.
  private boolean flat = true;
  private int[] starts = {};
  private int[] ends = {};

  @Internal
  public Column() {
    this(BufferLimits.ENGINE);
  }

  Column(BufferLimits limits) {
    this.limits = limits;
    ownValues = new Values(limits);
    ownMapValues = new Values(limits);
    values = ownValues;
    mapValues = ownMapValues;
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
  public Values values() {
    return values;
  }

  /** For a map, the value of each key; for weighted ids, the weight of each id. */
  public Values paired() {
    return mapValues;
  }

  /** Ends the row that holds the values added since the last one. */
  public void endRow() {
    addRow(pendingStart, values.size());
    pendingStart = values.size();
  }

  @Internal
  public ValueType type() {
    return values.type();
  }

  @Internal
  public boolean hasMapValues() {
    return hasMapValues;
  }

  /** Whether each row holds just the value of its own index, which lets loops skip the rows. */
  @Internal
  public boolean isFlat() {
    return flat;
  }

  /** The index of the first value of the row being written. */
  @Internal
  public int pendingStart() {
    return pendingStart;
  }

  /** In a column without rows, makes a row of each value. */
  @Internal
  public void endFlatRows() {
    rows = values.size();
    pendingStart = rows;
  }

  /** Takes back the values added since the last row ended. */
  @Internal
  public void discardPending() {
    values.truncate(pendingStart);
    if (hasMapValues) {
      mapValues.truncate(pendingStart);
    }
  }

  /** Adds values of another column, with what is paired with them, to the row being written. */
  @Internal
  public void addAll(Column source, int from, int to) {
    for (int i = from; i < to; i++) {
      values.add(source.values, i);
      addMapValueOf(source, i);
    }
  }

  /** Adds what is paired with a value of {@code source}, if this column has pairs. */
  @Internal
  public void addMapValueOf(Column source, int index) {
    if (hasMapValues) {
      mapValues.add(source.mapValues, index);
    }
  }

  /** Adds a row over values that are already there. */
  @Internal
  public void addRow(int from, int to) {
    if (flat) {
      if (from == rows && to == rows + 1) {
        rows++;
        return;
      }
      writeOffsets();
    }
    if (rows == starts.length) {
      growTo(rows + 1);
    }
    starts[rows] = from;
    ends[rows++] = to;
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
  @Internal
  public void reset(ValueType type) {
    values = ownValues;
    mapValues = ownMapValues;
    hasMapValues = false;
    values.reset(type);
    rows = 0;
    flat = true;
    pendingStart = 0;
  }

  /** After a reset, gives each value a partner, and returns the empty list of these. */
  @Internal
  public Values withMapValues(ValueType type) {
    hasMapValues = true;
    mapValues.reset(type);
    return mapValues;
  }

  /** Empties the column for new values that keep the partners they have in {@code source}. */
  @Internal
  public void resetLike(Column source, ValueType type) {
    reset(type);
    if (source.hasMapValues) {
      withMapValues(source.mapValues.type()).resetToBorrow(source.mapValues);
    }
  }

  /** Empties the column for a choice of the values of {@code source}, or parts of its text. */
  @Internal
  public void resetToBorrow(Column source) {
    resetLike(source, source.type());
    values.resetToBorrow(source.values);
  }

  /** Empties the column for {@link #addRow} over the very values of {@code source}. */
  @Internal
  public void resetToView(Column source) {
    values = source.values;
    mapValues = source.mapValues;
    hasMapValues = source.hasMapValues;
    rows = 0;
    flat = true;
  }

  /** Makes this column show the rows of {@code source}. */
  @Internal
  public void show(Column source) {
    resetToView(source);
    copyRowsOf(source);
  }

  /** Takes the rows of a column whose values correspond to ours, one for one. */
  @Internal
  public void copyRowsOf(Column source) {
    rows = source.rows;
    flat = source.flat;
    if (!flat) {
      if (starts.length < rows) {
        growTo(rows);
      }
      System.arraycopy(source.starts, 0, starts, 0, rows);
      System.arraycopy(source.ends, 0, ends, 0, rows);
    }
  }

  /** How many values some rows have together. Rows that share a value each count it. */
  @Internal
  public long valueCount(int from, int to) {
    if (flat) {
      return (long) to - from;
    }
    long count = 0;
    for (int row = from; row < to; row++) {
      count += ends[row] - starts[row];
    }
    return count;
  }

  /** How much text a copy of some rows would hold, though it may be borrowed or shared here. */
  @Internal
  public long textBytes(int from, int to) {
    return textBytes(values, from, to) + (hasMapValues ? textBytes(mapValues, from, to) : 0);
  }

  private long textBytes(Values of, int from, int to) {
    if (flat || of.type() != ValueType.STRING) {
      return of.textBytes(from, to);
    }
    long bytes = 0;
    for (int row = from; row < to; row++) {
      bytes += of.textBytes(starts[row], ends[row]);
    }
    return bytes;
  }

  private void writeOffsets() {
    if (starts.length <= rows) {
      growTo(rows + 1);
    }
    for (int row = 0; row < rows; row++) {
      starts[row] = row;
      ends[row] = row + 1;
    }
    flat = false;
  }

  private void growTo(int neededRows) {
    int capacity = limits.growValues(starts.length, neededRows);
    starts = Arrays.copyOf(starts, capacity);
    ends = Arrays.copyOf(ends, capacity);
  }

  /** The most values that a row has. */
  @Internal
  public int longestRow() {
    int longest = flat ? 1 : 0;
    for (int row = 0; row < rows && !flat; row++) {
      longest = Math.max(longest, ends[row] - starts[row]);
    }
    return longest;
  }

  /**
   * Becomes a flat copy of a column with at most one floating-point number in a row, and some in
   * all. Empty rows are too irregular for a branch, so they write to a spare slot.
   */
  @Internal
  public void resetToFilled(Column source, double fallback) {
    reset(source.type());
    int spare = source.rows;
    values.extend(spare + 1);
    double[] filled = values.doubles();
    double[] given = source.values.doubles();
    Arrays.fill(filled, 0, spare, fallback);
    for (int row = 0; row < spare; row++) {
      int count = source.count(row);
      filled[spare + count * (row - spare)] = given[count * source.start(row)];
    }
    values.truncate(spare);
    endFlatRows();
  }
}
