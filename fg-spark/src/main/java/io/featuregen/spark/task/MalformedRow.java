package io.featuregen.spark.task;

import org.jspecify.annotations.Nullable;

/**
 * The error for a line that cannot be parsed as a row, or for a row with a cell that does not fit
 * its column's type.
 */
public final class MalformedRow {
  private final String reason;
  private final byte @Nullable [] line;

  /**
   * Creates the error. {@code line} is the UTF-8 text to write among the rejected rows, or null if
   * the row's cells can be written instead.
   */
  public MalformedRow(String reason, byte @Nullable [] line) {
    this.reason = reason;
    this.line = line;
  }

  /** Returns whole sentences that say where the row is and what is wrong with it. */
  public String reason() {
    return reason;
  }

  public byte @Nullable [] line() {
    return line;
  }
}
