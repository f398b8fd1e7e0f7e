package io.featuregen.spark.task;

/**
 * Decides when a batch that is held row by row, as JSON Lines and Spark's rows are, is full. Such a
 * batch is read once for each column, so it should fit the processor's cache. It may outgrow the
 * cache only while it has too few rows to be worth a pass over the features.
 */
public final class RowBatchLimit {
  private static final int CACHED_BYTES = 1 << 18;
  private static final int MIN_ROWS = 256;

  private final int maxRows;
  private final long maxBytes;

  public RowBatchLimit(int maxRows, long maxBytes) {
    this.maxRows = maxRows;
    this.maxBytes = maxBytes;
  }

  /** Whether a batch of this size is full. An empty batch never is. */
  public boolean isReached(int rows, long bytes) {
    return rows >= maxRows || (rows > 0 && bytes >= (rows < MIN_ROWS ? maxBytes : CACHED_BYTES));
  }
}
