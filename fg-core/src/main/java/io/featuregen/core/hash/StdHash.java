package io.featuregen.core.hash;

import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;

/** libstdc++'s 64-bit {@code std::hash<std::string>}: MurmurHash64A with a fixed seed. */
public final class StdHash implements HashFunction {
  public static final StdHash INSTANCE = new StdHash();
  private static final long SEED = 0xc70f6907L;
  private static final long MULTIPLIER = 0xc6a4a7935bd1e995L;

  private StdHash() {}

  /** pyfg is recorded to hash a float's own bytes, and an integer's decimal text. */
  @Override
  public ValueType inputType(ValueType valueType) {
    return valueType.isFloating() ? valueType : ValueType.STRING;
  }

  @Override
  public long hash(ValueBuffer values, int index) {
    if (values.type() == ValueType.STRING) {
      return of(values, index);
    }
    double number = values.doubleAt(index);
    return values.type() == ValueType.FLOAT ? of((float) number) : of(number);
  }

  public static long of(ValueBuffer text, int index) {
    int at = text.start(index);
    int left = text.length(index);
    long hash = start(left);
    for (; left >= Long.BYTES; left -= Long.BYTES, at += Long.BYTES) {
      hash = addWord(hash, text.word(at));
    }
    if (left > 0) {
      hash = (hash ^ text.partialWord(at, left)) * MULTIPLIER;
    }
    return finish(hash);
  }

  /** {@code std::hash<float>}: the hash of its four bytes, except that either zero gives 0. */
  public static long of(float value) {
    long bytes = Integer.toUnsignedLong(Float.floatToIntBits(value));
    return value == 0 ? 0 : finish((start(Float.BYTES) ^ bytes) * MULTIPLIER);
  }

  /**
   * {@code std::hash<double>}: the hash of the value's eight bytes, except that either zero gives
   * 0.
   */
  public static long of(double value) {
    return value == 0 ? 0 : finish(addWord(start(Double.BYTES), Double.doubleToLongBits(value)));
  }

  /** Scrambles a number, for uses of our own that need not match pyfg. */
  public static long mix(long value) {
    return shiftMix(shiftMix(shiftMix(value + SEED) * MULTIPLIER) * MULTIPLIER) * MULTIPLIER;
  }

  static long shiftMix(long value) {
    return value ^ (value >>> 47);
  }

  private static long start(int length) {
    return SEED ^ (length * MULTIPLIER);
  }

  private static long addWord(long hash, long word) {
    return (hash ^ (shiftMix(word * MULTIPLIER) * MULTIPLIER)) * MULTIPLIER;
  }

  private static long finish(long hash) {
    return shiftMix(shiftMix(hash) * MULTIPLIER);
  }
}
