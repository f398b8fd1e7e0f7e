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
  private final Values ownValues = new Values();
  private final Values ownPaired = new Values();
  private Values values = ownValues;
  private Values paired = ownPaired;
  private boolean hasPaired;

  private int rows;
  private int[] starts = {};
  private int[] ends = {};
  private int pendingStart;

  /** Zero as long as {@link #isOneToOne} holds. */
  private int irregularity;

  @Internal
  public Column() {}

  public int rows() {
    return rows;
  }

  /** The index in {@link #values} of the row's first value. */
  public int start(int row) {
    return starts[row];
  }

  /** The index in {@link #values} after the row's last value. */
  public int end(int row) {
    return ends[row];
  }

  /** How many values the row has. */
  public int count(int row) {
    return ends[row] - starts[row];
  }

  public boolean isEmpty(int row) {
    return ends[row] == starts[row];
  }

  /** The values of all rows. For a map, these are its keys. */
  public Values values() {
    return values;
  }

  /** For a map, the value of each key; for weighted ids, the weight of each id. */
  public Values paired() {
    return paired;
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
  public boolean hasPaired() {
    return hasPaired;
  }

  /** Whether each row holds just the value of its own index, which lets loops skip the rows. */
  @Internal
  public boolean isOneToOne() {
    return irregularity == 0;
  }

  /** The index of the first value of the row being written. */
  @Internal
  public int pendingStart() {
    return pendingStart;
  }

  /** In a column without rows, makes a row of each value. */
  @Internal
  public void endRowsOneToOne() {
    rows = values.size();
    pendingStart = rows;
    if (starts.length < rows) {
      growTo(rows);
    }
    for (int row = 0; row < rows; row++) {
      starts[row] = row;
      ends[row] = row + 1;
    }
  }

  /** Takes back the values added since the last row ended. */
  @Internal
  public void discardPending() {
    values.truncate(pendingStart);
    if (hasPaired) {
      paired.truncate(pendingStart);
    }
  }

  /** Adds values of another column, with what is paired with them, to the row being written. */
  @Internal
  public void addAll(Column source, int from, int to) {
    for (int i = from; i < to; i++) {
      values.add(source.values, i);
      addPairedOf(source, i);
    }
  }

  /** Adds what is paired with a value of {@code source}, if this column has pairs. */
  @Internal
  public void addPairedOf(Column source, int index) {
    if (hasPaired) {
      paired.add(source.paired, index);
    }
  }

  /** Adds a row over values that are already there. */
  @Internal
  public void addRow(int from, int to) {
    if (rows == starts.length) {
      growTo(rows + 1);
    }
    starts[rows] = from;
    ends[rows] = to;
    irregularity |= (from ^ rows) | (to ^ (rows + 1));
    rows++;
  }

  /** Empties the column for new values. */
  @Internal
  public void reset(ValueType type) {
    values = ownValues;
    paired = ownPaired;
    hasPaired = false;
    values.reset(type);
    rows = 0;
    irregularity = 0;
    pendingStart = 0;
  }

  /** After a reset, gives each value a partner, and returns the empty list of these. */
  @Internal
  public Values pairWith(ValueType type) {
    hasPaired = true;
    paired.reset(type);
    return paired;
  }

  /** Empties the column for new values that keep the partners they have in {@code source}. */
  @Internal
  public void resetToMap(Column source, ValueType type) {
    reset(type);
    if (source.hasPaired) {
      pairWith(source.paired.type()).resetToBorrow(source.paired);
    }
  }

  /** Empties the column for a choice of the values of {@code source}, or parts of its text. */
  @Internal
  public void resetToCopy(Column source) {
    resetToMap(source, source.type());
    values.resetToBorrow(source.values);
  }

  /** Empties the column for {@link #addRow} over the very values of {@code source}. */
  @Internal
  public void resetToView(Column source) {
    values = source.values;
    paired = source.paired;
    hasPaired = source.hasPaired;
    rows = 0;
    irregularity = 0;
  }

  /** Makes this column show the rows of {@code source}. */
  @Internal
  public void show(Column source) {
    resetToView(source);
    if (starts.length < source.rows) {
      starts = new int[source.starts.length];
      ends = new int[source.starts.length];
    }
    rows = source.rows;
    irregularity = source.irregularity;
    System.arraycopy(source.starts, 0, starts, 0, rows);
    System.arraycopy(source.ends, 0, ends, 0, rows);
  }

  private void growTo(int neededRows) {
    int capacity =
        BufferFullException.grow(starts.length, neededRows, BufferFullException.MAX_VALUES);
    starts = Arrays.copyOf(starts, capacity);
    ends = Arrays.copyOf(ends, capacity);
  }
}
