package io.featuregen.spark.connector.maxcompute.records;

import io.featuregen.core.column.LittleEndian;
import io.featuregen.core.text.Swar;

/**
 * Reads numbers at a position in the stream's bytes. It checks no bounds but those of the array.
 */
final class WireReader {
  byte[] bytes = {};
  int at;

  /** Reads a varint. It consumes at most ten bytes, even if they are damaged. */
  long varint() {
    long word = LittleEndian.getLong(bytes, at);
    long lastBytes = ~word & Swar.HIGH_BITS;
    if (lastBytes == 0) {
      return longVarint();
    }
    at += (Long.numberOfTrailingZeros(lastBytes) + 1) >>> 3;
    // Keeps the bytes up to the varint's last, and closes the gaps between their groups of seven
    // bits.
    long bits = word & (lastBytes ^ (lastBytes - 1)) & ~Swar.HIGH_BITS;
    bits = (bits & 0x007F007F007F007FL) | ((bits & 0x7F007F007F007F00L) >>> 1);
    bits = (bits & 0x00003FFF00003FFFL) | ((bits & 0x3FFF00003FFF0000L) >>> 2);
    return (bits & 0x0FFFFFFFL) | ((bits >>> 32) << 28);
  }

  /** Reads a varint that is nearly always one byte long, such as a length or a count. */
  long smallVarint() {
    byte first = bytes[at];
    if (first < 0) {
      return varint();
    }
    at++;
    return first;
  }

  long signed() {
    long zigzag = varint();
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }

  boolean flag() {
    return smallVarint() != 0;
  }

  int fixed32() {
    at += Integer.BYTES;
    return (int) LittleEndian.getLong(bytes, at - Integer.BYTES);
  }

  long fixed64() {
    at += Long.BYTES;
    return LittleEndian.getLong(bytes, at - Long.BYTES);
  }

  private long longVarint() {
    long value = 0;
    byte next = -1;
    for (int shift = 0; next < 0 && shift < Long.SIZE; shift += 7) {
      next = bytes[at++];
      value |= (next & 0x7FL) << shift;
    }
    return value;
  }
}
