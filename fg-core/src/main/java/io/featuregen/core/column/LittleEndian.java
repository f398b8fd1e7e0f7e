package io.featuregen.core.column;

import io.featuregen.core.annotation.Internal;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Reads and writes numbers in byte arrays, with checked bounds. Each access is one instruction,
 * where a {@link ByteBuffer} takes about ten.
 */
@Internal
public final class LittleEndian {
  private static final MethodHandle GET_LONG =
      access("GET", "assembleLong", MethodType.methodType(long.class, byte[].class, int.class));
  private static final MethodHandle PUT_LONG =
      access(
          "SET",
          "spreadLong",
          MethodType.methodType(void.class, byte[].class, int.class, long.class));

  private LittleEndian() {}

  public static long getLong(byte[] bytes, int offset) {
    try {
      return (long) GET_LONG.invokeExact(bytes, offset);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  public static void putLong(byte[] bytes, int offset, long value) {
    try {
      PUT_LONG.invokeExact(bytes, offset, value);
    } catch (Throwable e) {
      throw unchecked(e);
    }
  }

  /** What {@link #getLong} does where neither a {@code VarHandle} nor {@code Unsafe} serves. */
  static long assembleLong(byte[] bytes, int offset) {
    long value = 0;
    for (int i = 0; i < Long.BYTES; i++) {
      value |= (bytes[offset + i] & 0xFFL) << (i * Byte.SIZE);
    }
    return value;
  }

  /** What {@link #putLong} does where neither a {@code VarHandle} nor {@code Unsafe} serves. */
  static void spreadLong(byte[] bytes, int offset, long value) {
    for (int i = 0; i < Long.BYTES; i++) {
      bytes[offset + i] = (byte) (value >>> (i * Byte.SIZE));
    }
  }

  /**
   * A mode of a {@code VarHandle}, a class that Java 8 bytecode cannot name, or else what Java 8
   * has.
   */
  private static MethodHandle access(String mode, String fallback, MethodType type) {
    try {
      try {
        Class<?> modes = Class.forName("java.lang.invoke.VarHandle$AccessMode");
        Method view =
            MethodHandles.class.getMethod("byteArrayViewVarHandle", Class.class, ByteOrder.class);
        return (MethodHandle)
            view.getReturnType()
                .getMethod("toMethodHandle", modes)
                .invoke(
                    view.invoke(null, long[].class, ByteOrder.LITTLE_ENDIAN),
                    modes.getField(mode).get(null));
      } catch (ClassNotFoundException java8) {
        return UnsafeWords.isSupported()
            ? UnsafeWords.access(mode.equals("GET") ? "getLong" : "putLong", type)
            : MethodHandles.lookup().findStatic(LittleEndian.class, fallback, type);
      }
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }

  private static RuntimeException unchecked(Throwable thrown) {
    if (thrown instanceof Error) {
      throw (Error) thrown;
    }
    return (RuntimeException) thrown;
  }
}
