package io.featuregen.spark.parquet;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.parquet.bytes.BytesInput;

/** The bytes of a page as they are encoded, little-endian. One buffer serves all columns. */
final class PageBytes {
  private static final int GROUP = 8;

  /** A header of one byte counts up to this many groups. */
  private static final int MAX_GROUPS = 63;

  private ByteBuffer buffer = allocate(1 << 16);

  void reset() {
    buffer.clear();
  }

  int size() {
    return buffer.position();
  }

  BytesInput content() {
    return BytesInput.from(buffer.array(), buffer.arrayOffset(), size());
  }

  /** The buffer, with room for so many more bytes. */
  ByteBuffer withRoom(int bytes) {
    if (buffer.remaining() < bytes) {
      buffer =
          allocate(Math.max(2 * size(), size() + bytes))
              .put(buffer.array(), buffer.arrayOffset(), size());
    }
    return buffer;
  }

  /** Definition or repetition levels, after their length. There are none if the largest is 0. */
  void putLevels(int[] levels, int count, int maxLevel) {
    if (maxLevel > 0) {
      int start = withRoom(Integer.BYTES).putInt(0).position();
      putHybrid(levels, count, widthOf(maxLevel));
      buffer.putInt(start - Integer.BYTES, size() - start);
    }
  }

  void putDictionaryIds(int[] ids, int count, int dictionarySize) {
    int width = Math.max(1, widthOf(dictionarySize - 1));
    withRoom(1).put((byte) width);
    putHybrid(ids, count, width);
  }

  static int widthOf(int max) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(0, max));
  }

  /** Parquet's hybrid encoding: runs of equal values, and groups of eight packed between them. */
  private void putHybrid(int[] values, int count, int width) {
    withRoom((count / GROUP + 2) * (width + 6));
    int at = 0;
    while (at < count) {
      int end = at;
      if (startsRun(values, at, count)) {
        while (end < count && values[end] == values[at]) {
          end++;
        }
        putRun(values[at], end - at, width);
      } else {
        do {
          end += GROUP;
        } while (end < count && end - at < MAX_GROUPS * GROUP && !startsRun(values, end, count));
        putPacked(values, at, end, count, width);
      }
      at = end;
    }
  }

  private static boolean startsRun(int[] values, int at, int count) {
    if (at + GROUP > count) {
      return false;
    }
    int difference = 0;
    for (int i = 1; i < GROUP; i++) {
      difference |= values[at + i] ^ values[at];
    }
    return difference == 0;
  }

  private void putRun(int value, int length, int width) {
    int header = length << 1;
    for (; header >= 0x80; header >>>= 7) {
      buffer.put((byte) (header | 0x80));
    }
    buffer.put((byte) header);
    for (int shift = 0; shift < width; shift += Byte.SIZE) {
      buffer.put((byte) (value >>> shift));
    }
  }

  /** The last group of a page is filled up with zeros. */
  private void putPacked(int[] values, int from, int to, int count, int width) {
    buffer.put((byte) (2 * ((to - from) / GROUP) + 1));
    long pending = 0;
    int bits = 0;
    for (int i = from; i < to; i++) {
      pending |= (long) (i < count ? values[i] : 0) << bits;
      bits += width;
      if (bits >= Integer.SIZE) {
        buffer.putInt((int) pending);
        pending >>>= Integer.SIZE;
        bits -= Integer.SIZE;
      }
    }
    for (; bits > 0; bits -= Byte.SIZE, pending >>>= Byte.SIZE) {
      buffer.put((byte) pending);
    }
  }

  private static ByteBuffer allocate(int capacity) {
    return ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN);
  }
}
