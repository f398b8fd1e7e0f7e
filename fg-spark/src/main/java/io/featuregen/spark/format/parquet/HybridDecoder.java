package io.featuregen.spark.format.parquet;

import io.featuregen.core.column.LittleEndian;
import java.io.IOException;
import java.util.Arrays;

/**
 * Decodes Parquet's hybrid of run-length encoding and bit packing, which holds levels and
 * dictionary ids.
 */
final class HybridDecoder {
  /**
   * How many bits an eight-byte read is sure to yield, at whichever bit of a byte the data starts.
   */
  private static final int USABLE_BITS = Long.SIZE - Byte.SIZE;

  private byte[] page = {};
  private int next;
  private int end;
  private int width;

  /** How many of the page's entries remain after the runs that have been started. */
  private long entriesLeft;

  // The current run.
  private int left;
  private boolean packed;
  private int value;
  private long bit;

  /**
   * Starts decoding a range of an array, which must have eight spare bytes after the range. {@code
   * entries} is the number of entries in the page.
   */
  void reset(byte[] newPage, int from, int to, int newWidth, int entries) throws IOException {
    if (from < 0
        || to < from
        || to > newPage.length - Long.BYTES
        || newWidth < 0
        || newWidth > Integer.SIZE) {
      throw damaged();
    }
    page = newPage;
    next = from;
    end = to;
    width = newWidth;
    entriesLeft = entries;
    packed = false;
    value = 0;
    left = width == 0 ? Integer.MAX_VALUE : 0;
  }

  void read(int[] into, int from, int to) throws IOException {
    for (int at = from; at < to; ) {
      if (left == 0) {
        startRun();
      }
      int stop = at + Math.min(left, to - at);
      if (packed) {
        unpack(into, at, stop);
      } else {
        Arrays.fill(into, at, stop, value);
      }
      left -= stop - at;
      at = stop;
    }
  }

  /**
   * Consumes the next {@code levels} levels, and returns how many of them equal {@code level}.
   * Levels may be up to three bits wide.
   */
  int count(int level, int levels) throws IOException {
    int found = 0;
    for (int rest = levels; rest > 0; ) {
      if (left == 0) {
        startRun();
      }
      int now = Math.min(left, rest);
      found += packed ? countPacked(level, now) : value == level ? now : 0;
      left -= now;
      rest -= now;
    }
    return found;
  }

  private int countPacked(int level, int levels) {

    int found = 0;
    for (int rest = levels; rest > 0; ) {
      int now = Math.min(rest, USABLE_BITS / width);
      long lowest = HybridEncoder.lowestBits(width, now);
      long difference = wordAt(bit) ^ (lowest * level);
      long differs = difference;
      for (int shift = 1; shift < width; shift++) {
        differs |= difference >>> shift;
      }
      found += Long.bitCount(~differs & lowest);
      bit += (long) now * width;
      rest -= now;
    }
    return found;
  }

  private void unpack(int[] into, int from, int to) {
    int bits = width;
    long mask = (1L << bits) - 1;
    long position = bit;
    int at = from;
    for (; bits <= USABLE_BITS / 8 && at + 8 <= to; at += 8, position += 8L * bits) {
      long word = wordAt(position);
      for (int i = 0; i < 8; i++, word >>>= bits) {
        into[at + i] = (int) (word & mask);
      }
    }
    for (; at < to; at++, position += bits) {
      into[at] = (int) (wordAt(position) & mask);
    }
    bit = position;
  }

  private long wordAt(long position) {
    return LittleEndian.getLong(page, (int) (position >>> 3)) >>> (position & 7);
  }

  private void startRun() throws IOException {
    long header = 0;
    byte part = -1;
    for (int shift = 0; part < 0; shift += 7) {
      if (next >= end || shift > Integer.SIZE) {
        throw damaged();
      }
      part = page[next++];
      header |= (part & 0x7FL) << shift;
    }
    packed = (header & 1) == 1;
    left = (int) Math.min(Integer.MAX_VALUE, packed ? (header >>> 1) * 8 : header >>> 1);
    long bytes = packed ? (header >>> 1) * width : (width + 7) / Byte.SIZE;
    long repeated =
        packed ? 0 : LittleEndian.getLong(page, next) & ((1L << (Byte.SIZE * bytes)) - 1);
    // Only a packed run is padded, and so may have more entries than its page.
    if (bytes > end - next || (!packed && left > entriesLeft) || repeated >>> width != 0) {
      throw damaged();
    }
    bit = (long) next * Byte.SIZE;
    value = (int) repeated;
    next += (int) bytes;
    entriesLeft -= left;
  }

  private static IOException damaged() {
    return new IOException("a page is damaged: its levels or ids do not fit it");
  }
}
