package io.featuregen.core.hash;

import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;

/**
 * Stands for each value by 64 bits, for hash tables and sketches of our own. Numbers, and texts of
 * up to seven bytes, have a key that no other value of their type has.
 */
public final class ValueKeys {
  private ValueKeys() {}

  public static long of(ValueBuffer values, int index) {
    if (values.type() == ValueType.STRING) {
      return ofText(values, index);
    }
    return values.type().isInteger()
        ? values.longAt(index)
        : Double.doubleToRawLongBits(values.doubleAt(index));
  }

  /** Puts the keys of a range of values at the start of an array. */
  public static void of(ValueBuffer values, int from, int to, long[] keys) {
    if (values.type() == ValueType.STRING) {
      for (int i = from; i < to; i++) {
        keys[i - from] = ofText(values, i);
      }
    } else if (values.type().isInteger()) {
      System.arraycopy(values.longs(), from, keys, 0, to - from);
    } else {
      for (int i = from; i < to; i++) {
        keys[i - from] = Double.doubleToRawLongBits(values.doubleAt(i));
      }
    }
  }

  /** Spreads a key over all bits, the highest above all. */
  public static long scramble(long key) {
    long mixed = (key ^ (key >>> 32) ^ 0x5851F42D4C957F2DL) * 0x9E3779B97F4A7C15L;
    return (mixed ^ (mixed >>> 29)) * 0xBF58476D1CE4E5B9L;
  }

  /** A short text is its bytes and its length. A longer one is a hash, and negative. */
  private static long ofText(ValueBuffer text, int index) {
    int start = text.start(index);
    int length = text.end(index) - start;
    if (length < Long.BYTES) {
      return text.partialWord(start, length) | (long) length << 56;
    }
    long hash =
        length <= 2 * Long.BYTES
            ? scramble(text.word(start) + length)
                + text.word(start + length - Long.BYTES) * 0xC2B2AE3D27D4EB4FL
            : StdHash.of(text, index);
    return (hash ^ (hash >>> 32)) | Long.MIN_VALUE;
  }
}
