package io.featuregen.core.column;

/** How large a buffer may grow before it throws a {@link BufferFullException}. */
enum BufferLimits {
  /**
   * The limits of the engine's buffers. When one is full, the engine can try again with fewer rows.
   */
  ENGINE(BufferFullException.MAX_VALUES, BufferFullException.MAX_BYTES + ValueBuffer.PADDING),
  /**
   * The limits of a reader's buffers, which must hold whatever the reader has taken from its file.
   */
  READER(Integer.MAX_VALUE - ValueBuffer.PADDING, Integer.MAX_VALUE - ValueBuffer.PADDING);

  private final int maxValues;
  private final int maxBytes;

  BufferLimits(int maxValues, int maxBytes) {
    this.maxValues = maxValues;
    this.maxBytes = maxBytes;
  }

  /** The capacity to grow to, so that {@code needed} values fit. */
  int growValues(int capacity, long needed) {
    return grow(capacity, needed, maxValues);
  }

  int growBytes(int capacity, long needed) {
    return grow(capacity, needed, maxBytes);
  }

  private static int grow(int capacity, long needed, int limit) {
    if (needed > limit) {
      throw new BufferFullException();
    }
    return (int) Math.min(limit, Math.max(needed, Math.max(16, 2L * capacity)));
  }
}
