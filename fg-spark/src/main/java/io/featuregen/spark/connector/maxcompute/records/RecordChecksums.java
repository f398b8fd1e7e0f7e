package io.featuregen.spark.connector.maxcompute.records;

import io.featuregen.core.column.LittleEndian;
import java.util.Arrays;
import java.util.zip.Checksum;
import org.apache.hadoop.util.PureJavaCrc32C;

/**
 * The checksums of a stream. That of a record covers the position of each cell and its values in
 * full width, but no lengths. Those bytes are gathered first, since one pass over them is far
 * quicker than many.
 */
final class RecordChecksums {
  private static final int FORGET_AFTER_BYTES = 1 << 20;

  private final Checksum ofRecord = newCrc32c();
  private final Checksum ofStream = newCrc32c();
  private byte[] covered = new byte[1 << 12];
  private int size;
  private int recordStart;

  /** Where the next bytes go, for {@link #repeat}. */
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

  /** Adds bytes of an array that has eight to spare behind them. */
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

  /** Adds the bytes between two earlier positions once more. */
  void repeat(int from, int to) {
    if (covered.length - size < to - from) {
      grow(to - from);
    }
    System.arraycopy(covered, from, covered, size, to - from);
    size += to - from;
  }

  /** The checksum of all that was added since the last call. */
  int take() {
    ofRecord.reset();
    ofRecord.update(covered, recordStart, size - recordStart);
    recordStart = size;
    return (int) ofRecord.getValue();
  }

  /** Counts a record's checksum towards that of the stream. */
  void endRecord(int checksum) {
    add(checksum, 0);
    ofStream.update(covered, size, Integer.BYTES);
  }

  int ofStream() {
    return (int) ofStream.getValue();
  }

  /** Whether so much has been gathered that it is time to {@link #forget}. */
  boolean isFull() {
    return size > FORGET_AFTER_BYTES;
  }

  /** Drops all that was gathered, so that no earlier position can be repeated. */
  void forget() {
    size = 0;
    recordStart = 0;
  }

  private void grow(int more) {
    covered = Arrays.copyOf(covered, Math.addExact(size, Math.max(more, size / 2) + Long.BYTES));
  }

  /** The JDK's is an instruction of the CPU, but Java 8 lacks it. */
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
