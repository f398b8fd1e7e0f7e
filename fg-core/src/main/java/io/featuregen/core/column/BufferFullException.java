package io.featuregen.core.column;

import io.featuregen.core.annotation.Internal;

/** A batch has outgrown a buffer. The engine answers by trying again with fewer rows. */
@Internal
public final class BufferFullException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The most values, or steps, that one buffer holds. */
  public static final int MAX_VALUES = 1 << 22;

  /** The maximum number of bytes of text that one buffer holds. */
  public static final int MAX_BYTES = 1 << 26;

  public BufferFullException() {
    super(
        "needs more than " + MAX_VALUES + " values or " + (MAX_BYTES >> 20) + " MB of text",
        null,
        false,
        false);
  }
}
