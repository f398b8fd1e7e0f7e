package io.featuregen.core.plan;

import io.featuregen.core.column.BufferFullException;
import io.featuregen.core.column.Column;

/** The rows that an execution is working on, and the memory that they have taken so far. */
final class Slice {
  /** Inputs and results together. Intermediate buffers take a few times as much. */
  static final long MAX_BYTES = 32L << 20;

  RowSource source = (column, from, to, into) -> {};
  int from;
  int rows;
  long firstPosition;
  long bytes;

  /** Tells one attempt from the next, so that a view knows whether it is up to date. */
  long number;

  void begin(RowSource newSource, int newFrom, int newRows, long position) {
    source = newSource;
    from = newFrom;
    rows = newRows;
    firstPosition = position;
    bytes = 0;
    number++;
  }

  void charge(Column column) {
    bytes += column.values().footprint() + (column.hasPaired() ? column.paired().footprint() : 0);
    if (bytes > MAX_BYTES && rows > 1) {
      throw new BufferFullException();
    }
  }
}
