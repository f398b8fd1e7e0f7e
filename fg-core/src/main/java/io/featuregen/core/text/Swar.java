package io.featuregen.core.text;

/** Searches eight bytes at a time, with ordinary arithmetic on a long: SIMD within a register. */
public final class Swar {
  /** The highest bit of each byte. */
  public static final long HIGH_BITS = 0x8080808080808080L;

  private static final long LOW_BITS = ~HIGH_BITS;

  /** Multiplying by this gathers the lowest bit of each byte in the top byte. */
  private static final long GATHER = 0x0102040810204080L;

  private Swar() {}

  /** A byte, eight times over. */
  public static long repeat(int value) {
    return (value & 0xFF) * 0x0101010101010101L;
  }

  /** Sets the highest bit of each byte that is the same in both words, and no other bit. */
  public static long matches(long word, long pattern) {
    long difference = word ^ pattern;
    return ~(((difference & LOW_BITS) + LOW_BITS) | difference | LOW_BITS);
  }

  /**
   * Sets the highest bit of the first byte that is the same in both words. It takes fewer steps
   * than {@link #matches}, but may also set the highest bits of later bytes.
   */
  public static long firstMatch(long word, long pattern) {
    long difference = word ^ pattern;
    return (difference - repeat(1)) & ~difference & HIGH_BITS;
  }

  /** The index of the first byte that has a bit set, in a little-endian word. */
  public static int firstByte(long matches) {
    return Long.numberOfTrailingZeros(matches) >>> 3;
  }

  /** The index of the last byte that has a bit set, in a little-endian word. */
  public static int lastByte(long matches) {
    return Long.BYTES - 1 - (Long.numberOfLeadingZeros(matches) >>> 3);
  }

  /** The result of {@link #matches} as eight bits, one for each byte. */
  public static long toBits(long matches) {
    return ((matches >>> 7) * GATHER) >>> 56;
  }
}
