package io.featuregen.core.column;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.LambdaMetafactory;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes eight bytes of an array at once through {@code sun.misc.Unsafe}, with checked
 * bounds. The compiler hides that class from Java 8 bytecode, so its methods are bound to
 * interfaces at run time. Method handles would serve too, but cost the JIT far more to inline.
 */
final class UnsafeWords {
  /** From this version on, Java prints a warning when a program uses {@code Unsafe}. */
  private static final int FIRST_JAVA_THAT_WARNS = 24;

  private UnsafeWords() {}

  /**
   * Whether the JVM allows {@code Unsafe} without a warning, and the CPU is little-endian and
   * supports unaligned reads.
   */
  static boolean isSupported() {
    return Double.parseDouble(System.getProperty("java.specification.version"))
            < FIRST_JAVA_THAT_WARNS
        && ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN
        && System.getProperty("os.arch", "").matches("amd64|x86_64|aarch64")
        && findUnsafe() != null;
  }

  static long getLong(byte[] bytes, int offset) {
    return Bound.READER.getLong(bytes, address(bytes, offset));
  }

  static void putLong(byte[] bytes, int offset, long value) {
    Bound.WRITER.putLong(bytes, address(bytes, offset), value);
  }

  private static long address(byte[] bytes, int offset) {
    if ((offset | (bytes.length - Long.BYTES - offset)) < 0) {
      throw new ArrayIndexOutOfBoundsException(offset);
    }
    return Bound.FIRST_BYTE + offset;
  }

  private static @Nullable Object findUnsafe() {
    try {
      Field instance = Class.forName("sun.misc.Unsafe").getDeclaredField("theUnsafe");
      instance.setAccessible(true);
      return instance.get(null);
    } catch (ReflectiveOperationException | RuntimeException e) {
      return null;
    }
  }

  interface Reader {
    long getLong(Object array, long address);
  }

  interface Writer {
    void putLong(Object array, long address, long value);
  }

  /**
   * Holds the bound methods of {@code Unsafe}. The class is initialized at its first use, and so
   * only where {@code Unsafe} is supported.
   */
  private static final class Bound {
    private static final Object UNSAFE = requireNonNull(findUnsafe());
    static final long FIRST_BYTE = firstByte();
    static final Reader READER = bind(Reader.class);
    static final Writer WRITER = bind(Writer.class);

    private static long firstByte() {
      try {
        return UNSAFE.getClass().getField("ARRAY_BYTE_BASE_OFFSET").getInt(null);
      } catch (ReflectiveOperationException e) {
        throw new LinkageError(e.getMessage(), e);
      }
    }

    /** Implements the one method of an interface by Unsafe's method of that name and type. */
    private static <T> T bind(Class<T> type) {
      Method method = type.getMethods()[0];
      MethodType signature =
          MethodType.methodType(method.getReturnType(), method.getParameterTypes());
      MethodHandles.Lookup lookup = MethodHandles.lookup();
      try {
        return type.cast(
            LambdaMetafactory.metafactory(
                    lookup,
                    method.getName(),
                    MethodType.methodType(type, UNSAFE.getClass()),
                    signature,
                    lookup.findVirtual(UNSAFE.getClass(), method.getName(), signature),
                    signature)
                .getTarget()
                .invoke(UNSAFE));
      } catch (Throwable e) {
        throw new LinkageError(e.getMessage(), e);
      }
    }
  }
}
