package io.featuregen.spark.format.parquet;

import io.featuregen.core.column.LittleEndian;
import io.featuregen.core.column.Mismatch;
import java.util.Arrays;

/**
 * Writes Snappy for a page that ends in 64-bit integers below 2^24, as a page of hashed bucket ids
 * does. It looks for matches once for each integer, where the library looks at every byte. On the
 * benchmarks' pages it takes half the library's time, and its result is 2% larger.
 */
final class BucketIdCompressor {
  static final int DECLINED = -1;

  private static final int ID_BITS = 24;

  /** How many ids the start of a page must have for the rest to be tried. */
  private static final int MIN_SAMPLE = 32;

  private static final int HASH_BITS = 12;

  // Snappy's kinds of element, in the two lowest bits of a tag. Kind 0 is a literal.
  private static final int NEAR_COPY = 1;
  private static final int FAR_COPY = 2;

  /** The tag of a literal whose length follows in four bytes. */
  private static final int LONG_LITERAL = 63 << 2;

  private static final int MAX_NEAR_DISTANCE = (1 << 11) - 1;
  private static final int MAX_FAR_DISTANCE = (1 << 16) - 1;
  private static final int MAX_COPY_BYTES = 64;

  /** Where an id was last seen, by its hash. */
  private final int[] lastById = new int[1 << HASH_BITS];

  /** Where an id was last seen, by its third byte, which is the highest that is not zero. */
  private final int[] lastByThirdByte = new int[1 << Byte.SIZE];

  /**
   * Compresses a range of {@code page} into {@code output}, which must have room for Snappy's worst
   * case. Returns the compressed size, or {@link #DECLINED} if the page is of another kind.
   */
  int compress(byte[] page, int from, int to, byte[] output) {
    int firstId = findFirstId(page, from, to);
    if (firstId == DECLINED) {
      return DECLINED;
    }
    int at = 0;
    int size = to - from;
    for (; size >= 0x80; size >>>= 7) {
      output[at++] = (byte) (size | 0x80);
    }
    output[at++] = (byte) size;
    // The page's levels and its first id are stored as they are.
    int literal = firstId + Long.BYTES - from;
    LittleEndian.putLong(output, at, LONG_LITERAL | (literal - 1L) << Byte.SIZE);
    at += 1 + Integer.BYTES;
    System.arraycopy(page, from, output, at, literal);
    return compressIds(page, firstId, to, output, at + literal);
  }

  /**
   * Returns the offset at which the ids start, or {@link #DECLINED} unless they start within the
   * first sixteenth of the page.
   */
  private static int findFirstId(byte[] page, int from, int to) {
    int limit = to - (to - from) / Long.BYTES * 15 / 16 * Long.BYTES;
    int first = limit;
    while (first - Long.BYTES >= from && isId(LittleEndian.getLong(page, first - Long.BYTES))) {
      first -= Long.BYTES;
    }
    return limit - first < MIN_SAMPLE * Long.BYTES ? DECLINED : first;
  }

  private static boolean isId(long word) {
    return word >>> ID_BITS == 0;
  }

  /**
   * Appends the ids that follow the one at {@code firstId}, and returns the new size of the output,
   * or {@link #DECLINED}.
   */
  private int compressIds(byte[] page, int firstId, int to, byte[] output, int size) {
    Arrays.fill(lastById, firstId);
    Arrays.fill(lastByThirdByte, firstId);
    int at = size;
    for (int next = firstId + Long.BYTES; next < to; ) {
      long word = LittleEndian.getLong(page, next);
      if (!isId(word)) {
        return DECLINED;
      }
      int id = (int) word;
      int slot = (id * 0x9E3779B1) >>> (Integer.SIZE - HASH_BITS);
      int equal = lastById[slot];
      int similar = lastByThirdByte[id >>> 16];
      lastById[slot] = next;
      lastByThirdByte[id >>> 16] = next;
      if (LittleEndian.getLong(page, equal) == id && next - equal <= MAX_FAR_DISTANCE) {
        int length = matchLength(page, equal, next, to);
        at = putCopy(length, next - equal, output, at);
        next += length;
      } else if (page[similar + 2] == page[next + 2] && next - similar <= MAX_NEAR_DISTANCE) {
        at = putPartly(id, 2, next - similar, output, at);
        next += Long.BYTES;
      } else {
        at = putPartly(id, 3, Long.BYTES, output, at);
        next += Long.BYTES;
      }
    }
    return at;
  }

  /** Returns how many bytes of whole ids are equal at two offsets, whose first ids are equal. */
  private static int matchLength(byte[] page, int earlier, int later, int to) {
    boolean single =
        later + Long.BYTES == to || page[earlier + Long.BYTES] != page[later + Long.BYTES];
    return single
        ? Long.BYTES
        : Mismatch.commonPrefix(page, earlier, page, later, to - later) & -Long.BYTES;
  }

  /**
   * Writes a copy of {@code length} bytes from {@code distance} bytes back, and returns the new
   * size of the output.
   */
  private static int putCopy(int length, int distance, byte[] output, int size) {
    int at = size;
    for (int left = length; left > 0; left -= MAX_COPY_BYTES, at += 3) {
      LittleEndian.putLong(
          output, at, FAR_COPY | (Math.min(left, MAX_COPY_BYTES) - 1) << 2 | distance << Byte.SIZE);
    }
    return at;
  }

  /**
   * Writes an id's lowest {@code bytes} as a literal, and its other bytes as a copy from {@code
   * distance} bytes back. Returns the new size of the output.
   */
  private static int putPartly(int id, int bytes, int distance, byte[] output, int at) {
    long literal = (bytes - 1) << 2 | (id & ((1L << (Byte.SIZE * bytes)) - 1)) << Byte.SIZE;
    long copy =
        NEAR_COPY
            | (Long.BYTES - bytes - 4) << 2
            | distance >>> Byte.SIZE << 5
            | (distance & 0xFF) << Byte.SIZE;
    LittleEndian.putLong(output, at, literal | copy << (Byte.SIZE * (bytes + 1)));
    return at + bytes + 3;
  }
}
