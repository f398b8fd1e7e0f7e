package io.featuregen.spark.connector.maxcompute.records;

import io.featuregen.core.column.LittleEndian;
import io.featuregen.core.text.Swar;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/** Encodes records into a buffer, and keeps their checksums. */
final class WireWriter {
  /**
   * The room that is reserved for a varint. A varint is written as a word of eight bytes, and the
   * longest has two bytes more.
   */
  private static final int MAX_NUMBER_BYTES = 2 * Long.BYTES;

  final RecordChecksums checksums = new RecordChecksums();
  private byte[] bytes = new byte[1 << 12];
  private int size;

  int size() {
    return size;
  }

  /** Starts the cell of a column, whose position counts from 1. */
  void startCell(int position, WireType type) {
    varint((long) position << WireType.TAG_BITS | type.layout.wireType);
    checksums.add(position, Integer.BYTES);
  }

  /** Writes a field that holds a number and is not covered by a checksum. */
  void field(int field, long value) {
    varint((long) field << WireType.TAG_BITS);
    varint(value);
  }

  void varint(long value) {
    makeRoom(MAX_NUMBER_BYTES);
    if (value >>> 56 != 0) {
      LittleEndian.putLong(bytes, size, spread(value) | Swar.HIGH_BITS);
      size += Long.BYTES;
      varint(value >>> 56);
      return;
    }
    int length = (Long.SIZE + 6 - Long.numberOfLeadingZeros(value | 1)) / 7;
    // Each byte but the last has its high bit set.
    LittleEndian.putLong(
        bytes, size, spread(value) | (Swar.HIGH_BITS & ((1L << (Byte.SIZE * (length - 1))) - 1)));
    size += length;
  }

  /** Writes the byte that says whether an array element or a struct field is null. */
  void nullMark(boolean isNull) {
    makeRoom(1);
    bytes[size++] = (byte) (isNull ? 1 : 0);
  }

  /** Writes an integer as a zigzag varint, and adds its low {@code width} bytes to the checksum. */
  void signed(long value, int width) {
    varint(zigzag(value));
    checksums.add(value, width);
  }

  /**
   * Writes the low {@code width} bytes of a number, which is a boolean or the bits of a float or a
   * double.
   */
  void fixed(long bits, int width) {
    makeRoom(Long.BYTES);
    LittleEndian.putLong(bytes, size, bits);
    size += width;
    checksums.add(bits, width);
  }

  /**
   * Writes a range of bytes after its length. The array must have eight spare bytes after the
   * range.
   */
  void bytes(byte[] source, int from, int length) {
    varint(length);
    makeRoom(length + Long.BYTES);
    if (length <= Long.BYTES) {
      LittleEndian.putLong(bytes, size, LittleEndian.getLong(source, from));
    } else {
      System.arraycopy(source, from, bytes, size, length);
    }
    size += length;
    checksums.add(source, from, length);
  }

  /**
   * Writes the bytes between two earlier results of {@link #size} once more. The caller must repeat
   * them in the checksum too.
   */
  void repeat(int from, int to) {
    makeRoom(to - from);
    System.arraycopy(bytes, from, bytes, size, to - from);
    size += to - from;
  }

  /**
   * Flushes the buffer to a stream. The flushed bytes are then no longer available to {@link
   * #repeat}.
   */
  void moveTo(OutputStream stream) throws IOException {
    stream.write(bytes, 0, size);
    size = 0;
    checksums.forget();
  }

  static long zigzag(long value) {
    return (value << 1) ^ (value >> 63);
  }

  /** Spreads the low 56 bits of a number over eight bytes, seven bits to a byte. */
  private static long spread(long value) {
    long bits = (value & 0x0FFFFFFFL) | ((value & 0x00FFFFFFF0000000L) << 4);
    bits = (bits & 0x00003FFF00003FFFL) | ((bits & 0x0FFFC0000FFFC000L) << 2);
    return (bits & 0x007F007F007F007FL) | ((bits & 0x3F803F803F803F80L) << 1);
  }

  private void makeRoom(int more) {
    if (bytes.length - size < more) {
      bytes = Arrays.copyOf(bytes, Math.addExact(size, Math.max(more, size / 2)));
    }
  }
}
