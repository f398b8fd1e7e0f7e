package io.featuregen.core.stats;

import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.hash.ValueKeys;
import java.io.Serializable;

/**
 * Estimates the number of distinct values to within about 2%. It uses HyperLogLog, with linear
 * counting for small counts.
 */
public final class DistinctCounter implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int INDEX_BITS = 11;
  private static final int REGISTERS = 1 << INDEX_BITS;

  private final byte[] registers = new byte[REGISTERS];

  public void add(ValueBuffer values, int from, int to) {
    if (values.type().isFloating()) {
      double[] numbers = values.doubles();
      for (int i = from; i < to; i++) {
        add(ValueKeys.of(numbers[i]));
      }
    } else {
      for (int i = from; i < to; i++) {
        add(ValueKeys.of(values, i));
      }
    }
  }

  private void add(long key) {
    long hash = ValueKeys.scramble(key);
    int register = (int) (hash >>> (Long.SIZE - INDEX_BITS));
    int rank = Long.numberOfLeadingZeros(hash << INDEX_BITS) + 1;
    if (rank > registers[register]) {
      registers[register] = (byte) rank;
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
}
