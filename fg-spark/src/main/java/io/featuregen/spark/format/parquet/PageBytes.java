package io.featuregen.spark.format.parquet;

import io.featuregen.core.column.LittleEndian;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.parquet.bytes.BytesInput;

/** A growing buffer of encoded bytes, little-endian. */
@SuppressWarnings("ByteBufferBackingArray") // Each buffer wraps a whole array.
final class PageBytes {
  private ByteBuffer buffer = allocate(64);

  void reset() {
    buffer.clear();
  }

  int size() {
    return buffer.position();
  }

  byte[] array() {
    return buffer.array();
  }

  BytesInput content() {
    return BytesInput.from(buffer.array(), 0, size());
  }

  /**
   * Returns the buffer, grown if need be so that it has room for {@code bytes} more bytes and eight
   * spare ones.
   */
  ByteBuffer withRoom(int bytes) {
    if (buffer.remaining() < bytes + Long.BYTES) {
      buffer =
          allocate(
                  Math.max(
                      size() + Math.min(size(), Math.max(size() / 2, 1 << 16)),
                      Math.addExact(size(), bytes + Long.BYTES)))
              .put(buffer.array(), 0, size());
    }
    return buffer;
  }

  void put(byte[] source, int from, int to) {
    withRoom(to - from).put(source, from, to - from);
  }

  /**
   * Appends values in Parquet's plain encoding. {@code width} is the size of one number in bytes.
   */
  void putPlain(ValueBuffer values, int from, int to, int width) {
    if (values.type() == ValueType.STRING) {
      for (int i = from; i < to; i++) {
        withRoom(Integer.BYTES + values.length(i))
            .putInt(values.length(i))
            .put(values.bytes(), values.start(i), values.length(i));
      }
      return;
    }
    // Each number is written as eight bytes, and the next number overwrites any excess.
    byte[] target = withRoom((to - from) * width).array();
    int at = size();
    if (values.type().isInteger()) {
      for (int i = from; i < to; i++, at += width) {
        LittleEndian.putLong(target, at, values.longAt(i));
      }
    } else {
      for (int i = from; i < to; i++, at += width) {
        double value = values.doubleAt(i);
        LittleEndian.putLong(
            target,
            at,
            width == Long.BYTES
                ? Double.doubleToRawLongBits(value)
                : Float.floatToRawIntBits((float) value));
      }
    }
    buffer.position(at);
  }

  private static ByteBuffer allocate(int capacity) {
    return ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN);
  }
}
