package io.featuregen.core.column;

import io.featuregen.core.annotation.Internal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Reads and writes numbers in byte arrays, with checked bounds. Each access is one instruction
 * where {@code sun.misc.Unsafe} can be used, and goes through a {@link ByteBuffer} elsewhere.
 */
@Internal
public final class LittleEndian {
  private static final boolean UNSAFE = UnsafeWords.isSupported();

  private LittleEndian() {}

  public static long getLong(byte[] bytes, int offset) {
    return UNSAFE ? UnsafeWords.getLong(bytes, offset) : wrap(bytes).getLong(offset);
  }

  public static void putLong(byte[] bytes, int offset, long value) {
    if (UNSAFE) {
      UnsafeWords.putLong(bytes, offset, value);
    } else {
      wrap(bytes).putLong(offset, value);
    }
  }

  private static ByteBuffer wrap(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
