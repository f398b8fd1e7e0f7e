package io.featuregen.core.exec;

import java.util.Arrays;

/** A count for each row or step of a batch. */
final class UnitCounts {
  private int[] counts = {};
  private int end;

  void reset() {
    Arrays.fill(counts, 0, end, 0);
    end = 0;
  }

  void add(int unit, int amount) {
    if (unit >= counts.length) {
      counts = Arrays.copyOf(counts, 2 * unit + 64);
    }
    counts[unit] += amount;
    end = Math.max(end, unit + 1);
  }

  long sum(int from, int to) {
    long sum = 0;
    for (int unit = from; unit < Math.min(to, end); unit++) {
      sum += counts[unit];
    }
    return sum;
  }
}
