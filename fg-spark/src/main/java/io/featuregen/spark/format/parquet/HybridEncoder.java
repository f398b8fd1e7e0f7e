package io.featuregen.spark.format.parquet;

import io.featuregen.core.column.LittleEndian;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Writes Parquet's hybrid of run-length encoding and bit packing, which holds levels and dictionary
 * ids.
 */
@SuppressWarnings("ByteBufferBackingArray") // Each buffer wraps a whole array.
final class HybridEncoder {
  private static final int GROUP = 8;

  /** The most bit-packed groups that a one-byte run header can count. */
  private static final int MAX_GROUPS = 63;

  /**
   * A run of equal levels with fewer bits than this is smaller and quicker to write bit-packed than
   * run-length encoded.
   */
  private static final int MIN_RUN_BITS = 48;

  /**
   * For each bit width, a word in which the lowest bit of every packed level is set. No feature
   * nests deeply enough to need more than three bits.
   */
  private static final long[] LOWEST_BITS = {0, -1L, 0x5555555555555555L, 0x1249249249249249L};

  private final PageBytes bytes = new PageBytes();
  private final int width;

  // The run of equal levels that is not yet written.
  private int level;
  private int length;

  // The open bit-packed run: where its header is, how many levels it has, and its bits that are not
  // yet written.
  private int headerAt;
  private int packed;
  private long word;
  private int bits;

  /**
   * Creates an encoder of levels up to {@code maxLevel}. If {@code maxLevel} is 0, the encoder
   * writes nothing.
   */
  HybridEncoder(int maxLevel) {
    width = widthOf(maxLevel);
  }

  static int widthOf(int max) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(0, max));
  }

  /** Returns a word of {@code count} bit-packed levels that are all 1. */
  static long lowestBits(int levelWidth, int count) {
    return LOWEST_BITS[levelWidth] & ((1L << (count * levelWidth)) - 1);
  }

  /** Adds a level {@code count} times. */
  void add(int newLevel, int count) {
    if (newLevel != level && count > 0) {
      writeRun();
      level = newLevel;
    }
    length += count;
  }

  /**
   * Appends the levels added so far to a page, preceded by their length in bytes, and empties the
   * encoder.
   */
  void moveTo(PageBytes page) {
    if (width > 0) {
      writeRun();
      pack(0, -packed & (GROUP - 1));
      endPacked();
      page.withRoom(Integer.BYTES).putInt(bytes.size());
      page.put(bytes.array(), 0, bytes.size());
    }
    bytes.reset();
    length = 0;
  }

  /** Appends dictionary ids to a page, preceded by their bit width. */
  static void putIds(int[] ids, int count, int dictionarySize, PageBytes page) {
    int idWidth = Math.max(1, widthOf(dictionarySize - 1));
    ByteBuffer target = page.withRoom(1 + (count / GROUP + 2) * (idWidth + 6)).put((byte) idWidth);
    for (int at = 0, end = 0; at < count; at = end) {
      if (startsRun(ids, at, count)) {
        while (end < count && ids[end] == ids[at]) {
          end++;
        }
        putRun(ids[at], end - at, idWidth, target);
      } else {
        do {
          end += GROUP;
        } while (end < count && end - at < MAX_GROUPS * GROUP && !startsRun(ids, end, count));
        putPacked(ids, at, Math.min(end, count), idWidth, target);
      }
    }
  }

  private void writeRun() {
    if (length * width >= MIN_RUN_BITS) {
      int padding = -packed & (GROUP - 1);
      pack(level, padding);
      endPacked();
      putRun(level, length - padding, width, bytes.withRoom(2 * Integer.BYTES));
    } else {
      pack(level, length);
    }
    length = 0;
  }

  /**
   * Bit-packs {@code count} copies of one level. Together they must have fewer than {@link
   * #MIN_RUN_BITS} bits.
   */
  private void pack(int value, int count) {
    for (int left = count; left > 0; ) {
      if (packed == 0) {
        headerAt = bytes.size();
        bytes.withRoom(1 + MAX_GROUPS * width).put((byte) 0);
      }
      int now = Math.min(left, MAX_GROUPS * GROUP - packed);

      word |= (lowestBits(width, now) * value) << bits;
      bits += now * width;
      ByteBuffer target = bytes.withRoom(0);
      target.putLong(target.position(), word);
      target.position(target.position() + (bits >>> 3));
      word >>>= bits & ~7;
      bits &= 7;
      packed += now;
      left -= now;
      if (packed == MAX_GROUPS * GROUP) {
        endPacked();
      }
    }
  }

  private void endPacked() {
    if (packed > 0) {
      bytes.array()[headerAt] = (byte) (2 * (packed / GROUP) + 1);
      packed = 0;
    }
  }

  private static boolean startsRun(int[] values, int at, int count) {
    int end = at + GROUP;
    if (end > count || values[end - 1] != values[at]) {
      return false;
    }
    int difference = 0;
    for (int i = at + 1; i < end; i++) {
      difference |= values[i] ^ values[at];
    }
    return difference == 0;
  }

  private static void putRun(int value, int count, int valueWidth, ByteBuffer target) {
    int header = count << 1;
    for (; header >= 0x80; header >>>= 7) {
      target.put((byte) (header | 0x80));
    }
    target.put((byte) header);
    for (int shift = 0; shift < valueWidth; shift += Byte.SIZE) {
      target.put((byte) (value >>> shift));
    }
  }

  /**
   * Writes values as one bit-packed run. An incomplete group, which only the end of a page can
   * have, is padded with zeros.
   */
  private static void putPacked(int[] values, int from, int to, int valueWidth, ByteBuffer target) {
    int groups = (to - from + GROUP - 1) / GROUP;
    int start = target.put((byte) (2 * groups + 1)).position();
    int at = start;
    byte[] bytes = target.array();
    long pending = 0;
    int pendingBits = 0;
    // Two ids are packed at a time. An id has at most 28 bits, since a dictionary has little more
    // than a megabyte.
    for (int i = from; i < to; i += 2) {
      long pair = values[i] | (long) (i + 1 < to ? values[i + 1] : 0) << valueWidth;
      pending |= pair << pendingBits;
      pendingBits += 2 * valueWidth;
      LittleEndian.putLong(bytes, at, pending);
      at += pendingBits >>> 3;
      pending >>>= pendingBits & ~7;
      pendingBits &= 7;
    }
    int end = start + groups * valueWidth;
    Arrays.fill(bytes, Math.min(end, at + 1), end, (byte) 0);
    target.position(end);
  }
}
