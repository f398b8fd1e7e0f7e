package io.featuregen.spark.task;

import org.jspecify.annotations.Nullable;

/** A line that is no row, or a row with a cell that does not fit its column's type. */
public final class MalformedRow {
  private final String reason;
  private final byte @Nullable [] line;

  /** {@code line} is what to keep of it, in UTF-8; null if its cells can be kept. */
  public MalformedRow(String reason, byte @Nullable [] line) {
    this.reason = reason;
    this.line = line;
  }

  /** Sentences that say where it is and what is wrong. */
  public String reason() {
    return reason;
  }

  public byte @Nullable [] line() {
    return line;
  }
}
