package io.featuregen.spark.exec;

import io.featuregen.core.column.LittleEndian;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.hash.ValueKeys;
import java.util.Arrays;

/**
 * The bytes of a shuffled piece of a group, with a position for writing or reading. The array has
 * eight spare bytes after the data.
 */
final class PieceBytes {
  private byte[] bytes;
  private int position;

  PieceBytes(byte[] bytes) {
    this.bytes = bytes;
  }

  int position() {
    return position;
  }

  /** Returns a copy of the written bytes, with their padding, and empties the buffer. */
  byte[] take() {
    byte[] written = Arrays.copyOf(bytes, position + Long.BYTES);
    position = 0;
    return written;
  }

  /** A hash of the bytes that have been written from a position on. */
  long hashFrom(int from) {
    LittleEndian.putLong(withRoom(0), position, 0);
    long hash = (long) position - from;
    for (int at = from; at < position; at += Long.BYTES) {
      hash = ValueKeys.scramble(hash + LittleEndian.getLong(bytes, at));
    }
    return hash;
  }

  /**
   * Writes a number as a varint of seven bits to a byte, so that a small number takes little room.
   */
  void putNumber(long number) {
    withRoom(Long.BYTES);
    long rest = number;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      bytes[position++] = (byte) (rest | 0x80);
    }
    bytes[position++] = (byte) rest;
  }

  long getNumber() {
    long number = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes[position++];
      number |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return number;
      }
    }
  }

  void putBytes(byte[] source, int from, int length) {
    putNumber(length);
    System.arraycopy(source, from, withRoom(length), position, length);
    position += length;
  }

  byte[] getBytes() {
    int length = (int) getNumber();
    position += length;
    return Arrays.copyOfRange(bytes, position - length, position);
  }

  void putValues(ValueBuffer values, int from, int to) {
    for (int i = from; i < to; i++) {
      if (values.type() == ValueType.STRING) {
        putBytes(values.bytes(), values.start(i), values.length(i));
      } else {
        // The low bytes of a float that has been widened are zero, so reversing the bytes shortens
        // the varint.
        putNumber(
            values.type().isInteger()
                ? values.longAt(i)
                : Long.reverseBytes(Double.doubleToRawLongBits(values.doubleAt(i))));
      }
    }
  }

  void getValues(int count, ValueBuffer into) {
    for (int i = 0; i < count; i++) {
      long number = getNumber();
      if (into.type() == ValueType.STRING) {
        into.addPaddedText(bytes, position, position + (int) number);
        position += (int) number;
      } else if (into.type().isInteger()) {
        into.addLong(number);
      } else {
        into.addDouble(Double.longBitsToDouble(Long.reverseBytes(number)));
      }
    }
  }

  private byte[] withRoom(int length) {
    if (bytes.length - position - Long.BYTES < length) {
      bytes =
          Arrays.copyOf(
              bytes,
              Math.max(Math.addExact(position, length + Long.BYTES), position + position / 2));
    }
    return bytes;
  }
}
