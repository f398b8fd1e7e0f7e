package io.featuregen.core.exec;

import java.util.Arrays;

/** A count for each row or step of a batch. */
final class ElementCounts {
  private int[] counts = {};
  private int end;

  void reset() {
    Arrays.fill(counts, 0, end, 0);
    end = 0;
  }

  void add(int element, int amount) {
    if (element >= counts.length) {
      counts = Arrays.copyOf(counts, 2 * element + 64);
    }
    counts[element] += amount;
    end = Math.max(end, element + 1);
  }

  long sum(int from, int to) {
    long sum = 0;
    for (int element = from; element < Math.min(to, end); element++) {
      sum += counts[element];
    }
    return sum;
  }
}
