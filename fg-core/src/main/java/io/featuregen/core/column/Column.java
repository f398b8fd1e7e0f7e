package io.featuregen.core.column;

/**
 * A batch of rows, each a range of {@link #values}. A row without values is "no value".
 *
 * <p>To write a row, add to {@link #values} and call {@link #endRow}. When reading, go by {@link
 * #start} and {@link #end}, since rows may share values or leave some out.
 */
public final class Column {
  private final ColumnBuffer buffer;

  Column(ColumnBuffer buffer) {
    this.buffer = buffer;
  }

  public int rows() {
    return buffer.rows();
  }

  /** The index in {@link #values} of the row's first value. */
  public int start(int row) {
    return buffer.start(row);
  }

  /** The index in {@link #values} after the row's last value. */
  public int end(int row) {
    return buffer.end(row);
  }

  /** How many values the row has. */
  public int count(int row) {
    return buffer.count(row);
  }

  /** Whether the row has no value. */
  public boolean isEmpty(int row) {
    return buffer.isEmpty(row);
  }

  /** The values of all rows. For a map, these are its keys. */
  public Values values() {
    return buffer.values().forPlugIns();
  }

  /**
   * For a map, the value of each key, at the key's index in {@link #values}. For weighted ids, the
   * weight of each id.
   */
  public Values paired() {
    return buffer.mapValues().forPlugIns();
  }

  /** Ends a row, which holds the values that have been added since the last row ended. */
  public void endRow() {
    buffer.endRow();
  }
}
