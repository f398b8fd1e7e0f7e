package io.featuregen.spark.format.parquet;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Decodes Parquet's hybrid of run-length encoding and bit packing, which holds levels and
 * dictionary ids.
 */
final class HybridDecoder {
  /** So many bits of a word are there, wherever within a byte it starts. */
  private static final int USABLE_BITS = Long.SIZE - Byte.SIZE;

  private ByteBuffer page = ByteBuffer.allocate(0);
  private int next;
  private int end;
  private int width;

  // The current run.
  private int left;
  private boolean packed;
  private int value;
  private long bit;

  /** Starts on a range of a little-endian buffer that has eight bytes to spare. */
  void reset(ByteBuffer newPage, int from, int to, int newWidth) throws IOException {
    if (from < 0
        || to < from
        || to > newPage.limit() - Long.BYTES
        || newWidth < 0
        || newWidth > Integer.SIZE) {
      throw damaged();
    }
    page = newPage;
    next = from;
    end = to;
    width = newWidth;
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

  private void unpack(int[] into, int from, int to) throws IOException {
    int bits = width;
    if (bit + (long) (to - from) * bits > (long) end * Byte.SIZE) {
      throw damaged();
    }
    long mask = (1L << bits) - 1;
    long position = bit;
    int at = from;
    for (; bits <= USABLE_BITS / 8 && at + 8 <= to; at += 8, position += 8L * bits) {
      long word = page.getLong((int) (position >>> 3)) >>> (position & 7);
      for (int i = 0; i < 8; i++) {
        into[at + i] = (int) ((word >>> (i * bits)) & mask);
      }
    }
    for (; at < to; at++, position += bits) {
      into[at] = (int) ((page.getLong((int) (position >>> 3)) >>> (position & 7)) & mask);
    }
    bit = position;
  }

  private void startRun() throws IOException {
    long header = 0;
    byte part = -1;
    for (int shift = 0; part < 0; shift += 7) {
      if (next >= end || shift > Integer.SIZE) {
        throw damaged();
      }
      part = page.get(next++);
      header |= (part & 0x7FL) << shift;
    }
    packed = (header & 1) == 1;
    left = (int) Math.min(Integer.MAX_VALUE, packed ? (header >>> 1) * 8 : header >>> 1);
    if (packed) {
      bit = (long) next * Byte.SIZE;
      next = (int) Math.min(end, next + (header >>> 1) * width);
    } else {
      value = (int) (page.getLong(next) & ((1L << width) - 1));
      next += (width + 7) / Byte.SIZE;
    }
  }

  private static IOException damaged() {
    return new IOException("a page is damaged: its levels or ids end too early");
  }
}
