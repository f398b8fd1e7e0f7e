package io.featuregen.core.column;

import io.featuregen.core.annotation.Internal;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds where two ranges of bytes start to differ. From Java 9 on, long ranges go to {@code
 * Arrays.mismatch}, which uses vector instructions.
 */
@Internal
public final class Mismatch {
  /** For ranges shorter than this, calling the vectorized method costs more than it saves. */
  private static final int VECTORIZED_FROM = 32;

  private static final @Nullable MethodHandle VECTORIZED = findVectorized();

  private Mismatch() {}

  /** Returns how many of the first {@code length} bytes are equal before the first that differs. */
  public static int commonPrefix(
      byte[] left, int leftFrom, byte[] right, int rightFrom, int length) {
    if (VECTORIZED == null || length < VECTORIZED_FROM) {
      return byWords(left, leftFrom, right, rightFrom, length);
    }
    try {
      int index =
          (int)
              VECTORIZED.invokeExact(
                  left, leftFrom, leftFrom + length, right, rightFrom, rightFrom + length);
      return index < 0 ? length : index;
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new AssertionError("Arrays.mismatch throws no checked exception", e);
    }
  }

  static int byWords(byte[] left, int leftFrom, byte[] right, int rightFrom, int length) {
    int equal = 0;
    while (length >= Long.BYTES && equal < length) {
      // The last word may overlap the one before it.
      int at = Math.min(equal, length - Long.BYTES);
      long difference =
          LittleEndian.getLong(left, leftFrom + at) ^ LittleEndian.getLong(right, rightFrom + at);
      if (difference != 0) {
        return at + Long.numberOfTrailingZeros(difference) / Byte.SIZE;
      }
      equal = at + Long.BYTES;
    }
    while (equal < length && left[leftFrom + equal] == right[rightFrom + equal]) {
      equal++;
    }
    return equal;
  }

  private static @Nullable MethodHandle findVectorized() {
    MethodType type =
        MethodType.methodType(
            int.class, byte[].class, int.class, int.class, byte[].class, int.class, int.class);
    try {
      return MethodHandles.publicLookup().findStatic(Arrays.class, "mismatch", type);
    } catch (ReflectiveOperationException onJava8) {
      return null;
    }
  }
}
