package io.featuregen.core.column;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Access to eight bytes of an array at once on Java 8, which has that only in {@code
 * sun.misc.Unsafe}.
 */
final class UnsafeWords {
  private UnsafeWords() {}

  /** Whether the CPU is little-endian, and reads a word at any address. */
  static boolean isSupported() {
    return ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN
        && System.getProperty("os.arch", "").matches("amd64|x86_64|aarch64");
  }

  /**
   * Unsafe's {@code getLong} or {@code putLong}, with checked bounds.
   *
   * @param type the type of the result, whose first parameters are the array and the offset
   */
  static MethodHandle access(String method, MethodType type) throws ReflectiveOperationException {
    Class<?> unsafeClass = Class.forName("sun.misc.Unsafe");
    Field instance = unsafeClass.getDeclaredField("theUnsafe");
    instance.setAccessible(true);
    MethodHandles.Lookup lookup = MethodHandles.lookup();
    MethodHandle raw =
        lookup
            .findVirtual(
                unsafeClass,
                method,
                type.changeParameterType(0, Object.class).changeParameterType(1, long.class))
            .bindTo(instance.get(null))
            .asType(type.changeParameterType(1, long.class));
    MethodHandle address =
        MethodHandles.insertArguments(
            lookup.findStatic(
                UnsafeWords.class,
                "address",
                MethodType.methodType(long.class, long.class, byte[].class, int.class)),
            0,
            (long) unsafeClass.getField("ARRAY_BYTE_BASE_OFFSET").getInt(null));
    // The array is passed twice: to be accessed, and to be checked.
    return MethodHandles.permuteArguments(
        MethodHandles.collectArguments(raw, 1, address),
        type,
        Arrays.copyOf(new int[] {0, 0, 1, 2}, type.parameterCount() + 1));
  }

  /** Where a word lies within the object of its array. */
  static long address(long base, byte[] bytes, int offset) {
    if ((offset | (bytes.length - Long.BYTES - offset)) < 0) {
      throw new ArrayIndexOutOfBoundsException(offset);
    }
    return base + offset;
  }
}
