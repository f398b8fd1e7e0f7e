package io.featuregen.core.text;

import io.featuregen.core.column.Values;

/** libstdc++'s 64-bit {@code std::hash<std::string>}: MurmurHash64A with a fixed seed. */
public final class StdHash {
  private static final long SEED = 0xc70f6907L;
  private static final long MULTIPLIER = 0xc6a4a7935bd1e995L;

  private StdHash() {}

  public static long of(Values text, int index) {
    int at = text.start(index);
    int left = text.length(index);
    long hash = SEED ^ (left * MULTIPLIER);
    for (; left >= Long.BYTES; left -= Long.BYTES, at += Long.BYTES) {
      hash = (hash ^ (shiftMix(text.word(at) * MULTIPLIER) * MULTIPLIER)) * MULTIPLIER;
    }
    if (left > 0) {
      hash = (hash ^ text.partialWord(at, left)) * MULTIPLIER;
    }
    return shiftMix(shiftMix(hash) * MULTIPLIER);
  }

  /** Scrambles a number, for uses of our own that need not match pyfg. */
  public static long mix(long value) {
    return shiftMix(shiftMix(shiftMix(value + SEED) * MULTIPLIER) * MULTIPLIER) * MULTIPLIER;
  }

  static long shiftMix(long value) {
    return value ^ (value >>> 47);
  }
}
