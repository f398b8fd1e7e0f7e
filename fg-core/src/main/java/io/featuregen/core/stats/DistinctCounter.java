package io.featuregen.core.stats;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.Values;
import io.featuregen.core.hash.StdHash;
import java.io.Serializable;

/**
 * Estimates how many distinct values there are, within about 2%: HyperLogLog, with linear counting
 * for few.
 */
public final class DistinctCounter implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int INDEX_BITS = 11;
  private static final int REGISTERS = 1 << INDEX_BITS;

  private final byte[] registers = new byte[REGISTERS];

  public void add(Values values, int from, int to) {
    for (int i = from; i < to; i++) {
      long hash = hashOf(values, i);
      int register = (int) (hash >>> (Long.SIZE - INDEX_BITS));
      int rank = Long.numberOfLeadingZeros(hash << INDEX_BITS) + 1;
      if (rank > registers[register]) {
        registers[register] = (byte) rank;
      }
    }
  }

  public void merge(DistinctCounter other) {
    for (int i = 0; i < REGISTERS; i++) {
      registers[i] = (byte) Math.max(registers[i], other.registers[i]);
    }
  }

  public long estimate() {
    double sum = 0;
    int empty = 0;
    for (byte rank : registers) {
      sum += Math.scalb(1.0, -rank);
      empty += rank == 0 ? 1 : 0;
    }
    double estimate = 0.7213 / (1 + 1.079 / REGISTERS) * REGISTERS * REGISTERS / sum;
    return Math.round(
        estimate <= 2.5 * REGISTERS && empty > 0
            ? REGISTERS * StrictMath.log((double) REGISTERS / empty)
            : estimate);
  }

  static long hashOf(Values values, int index) {
    long bits;
    if (values.type() == ValueType.STRING) {
      bits =
          values.length(index) < 2 * Long.BYTES
              ? shortText(values, index)
              : StdHash.of(values, index);
    } else {
      bits =
          values.type().isInteger()
              ? values.longAt(index)
              : Double.doubleToRawLongBits(values.doubleAt(index));
    }
    long mixed = (bits ^ (bits >>> 32) ^ 0x5851F42D4C957F2DL) * 0x9E3779B97F4A7C15L;
    return (mixed ^ (mixed >>> 29)) * 0xBF58476D1CE4E5B9L;
  }

  /** The first seven bytes with the length, and the last eight if there are as many. */
  private static long shortText(Values text, int index) {
    int length = text.length(index);
    long head =
        text.partialWord(text.start(index), Math.min(length, Long.BYTES - 1)) | (long) length << 56;
    long tail =
        text.word(Math.max(text.start(index), text.end(index) - Long.BYTES))
            & ((Long.BYTES - 1 - length) >> 31);
    return head ^ Long.rotateLeft(tail * 0xC2B2AE3D27D4EB4FL, 31);
  }
}
