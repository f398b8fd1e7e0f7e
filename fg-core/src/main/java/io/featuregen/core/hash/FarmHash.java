package io.featuregen.core.hash;

import static io.featuregen.core.hash.StdHash.shiftMix;
import static java.lang.Long.rotateRight;

import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;

/**
 * FarmHash Fingerprint64. The Guava that Spark 3 brings is too old to have it, and hash4j needs
 * Java 11; the tests check this implementation against Guava's.
 */
public final class FarmHash implements HashFunction {
  public static final FarmHash INSTANCE = new FarmHash();
  private static final long K0 = 0xc3a5c85c97cb3127L;
  private static final long K1 = 0xb492b66fbe98f273L;
  private static final long K2 = 0x9ae16a3b2f90404fL;
  private static final long SEED = 81;
  private static final int BLOCK = 64;

  private FarmHash() {}

  @Override
  public ValueType inputType(ValueType valueType) {
    return ValueType.STRING;
  }

  @Override
  public long hash(ValueBuffer values, int index) {
    return of(values, index);
  }

  public static long of(ValueBuffer text, int index) {
    int from = text.start(index);
    int length = text.length(index);
    if (length < 8) {
      return upTo7(text, from, length);
    }
    long multiplier = K2 + length * 2L;
    if (length <= 16) {
      long head = text.word(from) + K2;
      long tail = text.word(from + length - 8);
      return fold(
          rotateRight(tail, 37) * multiplier + head,
          (rotateRight(head, 25) + tail) * multiplier,
          multiplier);
    }
    return length <= BLOCK
        ? upTo64(text, from, from + length, multiplier)
        : blocks(text, from, from + length);
  }

  private static long upTo7(ValueBuffer text, int from, int length) {
    if (length >= 4) {
      long head = length + (text.partialWord(from, 4) << 3);
      return fold(head, text.partialWord(from + length - 4, 4), K2 + length * 2L);
    }
    if (length == 0) {
      return K2;
    }
    long front = text.partialWord(from, 1) + (text.partialWord(from + length / 2, 1) << 8);
    long back = length + (text.partialWord(from + length - 1, 1) << 2);
    return shiftMix((front * K2) ^ (back * K0)) * K2;
  }

  private static long upTo64(ValueBuffer text, int from, int to, long multiplier) {
    boolean oneRound = to - from <= 32;
    long first = text.word(from) * (oneRound ? K1 : K2);
    long second = text.word(from + 8);
    long last = text.word(to - 8) * multiplier;
    long sum = rotateRight(first + second, 43) + rotateRight(last, 30) + text.word(to - 16) * K2;
    long hash = fold(sum, first + rotateRight(second + K2, 18) + last, multiplier);
    if (oneRound) {
      return hash;
    }
    long third = text.word(from + 16) * multiplier;
    long fourth = text.word(from + 24);
    long left = (sum + text.word(to - 32)) * multiplier;
    long right = (hash + text.word(to - 24)) * multiplier;
    return fold(
        rotateRight(third + fourth, 43) + rotateRight(left, 30) + right,
        third + rotateRight(fourth + first, 18) + left,
        multiplier);
  }

  /**
   * Hashes a text of more than 64 bytes, block by block. The final block is the last 64 bytes, so
   * it may overlap the block before, and it is mixed with other constants.
   */
  @SuppressWarnings("ConstantOverflow") // Hashes wrap around.
  private static long blocks(ValueBuffer text, int from, int to) {
    long x = SEED * K2 + text.word(from);
    long y = SEED * K1 + 113;
    long z = shiftMix(y * K2 + 113) * K2;
    long v0 = 0;
    long v1 = 0;
    long w0 = 0;
    long w1 = 0;
    long multiplier = K1;
    long weight = 1;
    for (int next = from; next < to; next += BLOCK) {
      int at = Math.min(next, to - BLOCK);
      if (next + BLOCK >= to) {
        multiplier = K1 + ((z & 0xFF) << 1);
        weight = 9;
        w0 += (to - from - 1) % BLOCK;
        v0 += w0;
        w0 += v0;
      }
      long mixed = (rotateRight(x + y + v0 + text.word(at + 8), 37) * multiplier) ^ (w1 * weight);
      y =
          rotateRight(y + v1 + text.word(at + 48), 42) * multiplier
              + v0 * weight
              + text.word(at + 40);
      x = rotateRight(z + w0, 33) * multiplier;
      z = mixed;
      long lowSeed = v1 * multiplier;
      v0 = halfSum(text, at, lowSeed);
      v1 = halfMix(text, at, lowSeed, z + w0);
      long highSeed = x + w1;
      w0 = halfSum(text, at + 32, highSeed);
      w1 = halfMix(text, at + 32, highSeed, y + text.word(at + 16));
    }
    return fold(
        fold(v0, w0, multiplier) + shiftMix(y) * K0 + z, fold(v1, w1, multiplier) + x, multiplier);
  }

  private static long halfSum(ValueBuffer text, int at, long seed) {
    return seed + text.word(at) + text.word(at + 8) + text.word(at + 16) + text.word(at + 24);
  }

  private static long halfMix(ValueBuffer text, int at, long seed, long otherSeed) {
    long head = seed + text.word(at);
    return rotateRight(otherSeed + head + text.word(at + 24), 21)
        + rotateRight(head + text.word(at + 8) + text.word(at + 16), 44)
        + head;
  }

  private static long fold(long low, long high, long multiplier) {
    return shiftMix((high ^ shiftMix((low ^ high) * multiplier)) * multiplier) * multiplier;
  }
}
