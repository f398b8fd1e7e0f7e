package io.featuregen.spark.connector.maxcompute.records;

import io.featuregen.core.column.LittleEndian;
import java.util.Arrays;
import java.util.zip.Checksum;
import org.apache.hadoop.util.PureJavaCrc32C;

/**
 * Computes the checksums of a stream and of its records. A record's checksum covers each cell's
 * column position and its values in full width, but no lengths. The covered bytes are buffered
 * first, since one pass over them is far quicker than many small updates.
 */
final class RecordChecksums {
  private static final int FORGET_AFTER_BYTES = 1 << 20;

  private final Checksum ofRecord = newCrc32c();
  private final Checksum ofStream = newCrc32c();
  private byte[] covered = new byte[1 << 12];
  private int size;
  private int recordStart;

  /**
   * Returns the buffer offset at which the next bytes will be added, for use with {@link #repeat}.
   */
  int position() {
    return size;
  }

  /** Adds the low {@code length} bytes of a number. */
  void add(long number, int length) {
    if (covered.length - size < Long.BYTES) {
      grow(Long.BYTES);
    }
    LittleEndian.putLong(covered, size, number);
    size += length;
  }

  /**
   * Adds a range of bytes to the record's checksum. The array must have eight spare bytes after the
   * range.
   */
  void add(byte[] bytes, int from, int length) {
    if (length <= Long.BYTES) {
      add(LittleEndian.getLong(bytes, from), length);
      return;
    }
    if (covered.length - size < length) {
      grow(length);
    }
    System.arraycopy(bytes, from, covered, size, length);
    size += length;
  }

  /** Adds the bytes between two earlier results of {@link #position} once more. */
  void repeat(int from, int to) {
    if (covered.length - size < to - from) {
      grow(to - from);
    }
    System.arraycopy(covered, from, covered, size, to - from);
    size += to - from;
  }

  /** Returns the checksum of all bytes that were added since the last call. */
  int take() {
    ofRecord.reset();
    ofRecord.update(covered, recordStart, size - recordStart);
    recordStart = size;
    return (int) ofRecord.getValue();
  }

  /** Adds a record's checksum to the checksum of the stream. */
  void endRecord(int checksum) {
    add(checksum, 0);
    ofStream.update(covered, size, Integer.BYTES);
  }

  int ofStream() {
    return (int) ofStream.getValue();
  }

  /** Returns whether the buffer has grown so large that it is time to call {@link #forget}. */
  boolean isFull() {
    return size > FORGET_AFTER_BYTES;
  }

  /** Empties the buffer. Earlier positions are then no longer valid for {@link #repeat}. */
  void forget() {
    size = 0;
    recordStart = 0;
  }

  private void grow(int more) {
    covered = Arrays.copyOf(covered, Math.addExact(size, Math.max(more, size / 2) + Long.BYTES));
  }

  /**
   * Returns the JDK's CRC32C, which uses a CPU instruction, or a pure Java one on Java 8, which
   * lacks that class.
   */
  private static Checksum newCrc32c() {
    try {
      return Class.forName("java.util.zip.CRC32C")
          .asSubclass(Checksum.class)
          .getConstructor()
          .newInstance();
    } catch (ReflectiveOperationException java8) {
      return new PureJavaCrc32C();
    }
  }
}
