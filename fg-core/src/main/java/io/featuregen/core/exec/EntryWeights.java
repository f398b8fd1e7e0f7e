package io.featuregen.core.exec;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * Counts how many rows refer to each entry of an encoding, for as long as its entries do not
 * change. That count is the entry's weight: the features that share the encoding add each entry to
 * their statistics once, with its weight.
 */
final class EntryWeights {
  private int[] weights = {};
  private int entries;
  private long rows;
  private long lastBatch = -1;
  private final Set<FeatureCounter> waiting = new LinkedHashSet<>();

  /**
   * Adds the rows of a batch to the weights, unless another feature has already done so, and
   * registers {@code counter} to receive the weights at {@link #settle}.
   */
  void add(Encoding encoding, RowRange batch, FeatureCounter counter) {
    waiting.add(counter);
    if (lastBatch == batch.number) {
      return;
    }
    lastBatch = batch.number;
    entries = encoding.entries();
    weights = weights.length < entries ? new int[entries] : weights;
    int[] ids = encoding.ids();
    for (int row = 0; row < batch.rows; row++) {
      weights[ids[row]]++;
    }
    rows += batch.rows;
  }

  /** Whether another batch could overflow a weight. */
  boolean isFull() {
    return rows > Integer.MAX_VALUE / 2;
  }

  /**
   * Passes the weights to the registered counters, and resets them. This must be called before the
   * entries change.
   */
  void settle() {
    if (!waiting.isEmpty()) {
      waiting.forEach(counter -> counter.countEntries(weights, entries));
      waiting.clear();
      Arrays.fill(weights, 0, entries, 0);
      rows = 0;
    }
  }
}
