package io.featuregen.core.hash;

import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;

/**
 * Maps each value to a 64-bit key, for featuregen's own hash tables and sketches. Numbers, and
 * texts of up to seven bytes, have a key that no other value of their type has.
 */
public final class ValueKeys {
  private ValueKeys() {}

  public static long of(ValueBuffer values, int index) {
    if (values.type() == ValueType.STRING) {
      return ofText(values, index);
    }
    return values.type().isInteger() ? values.longAt(index) : of(values.doubleAt(index));
  }

  public static long of(double number) {
    return Double.doubleToRawLongBits(number);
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
        keys[i - from] = of(values.doubleAt(i));
      }
    }
  }

  /** Mixes the bits of a key into a hash, whose highest bits are the best mixed. */
  public static long scramble(long key) {
    long mixed = (key ^ (key >>> 32) ^ 0x5851F42D4C957F2DL) * 0x9E3779B97F4A7C15L;
    return (mixed ^ (mixed >>> 29)) * 0xBF58476D1CE4E5B9L;
  }

  /**
   * Returns the key of a text. Up to seven bytes are packed together with their length, and a
   * longer text gets a negative hash.
   */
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
