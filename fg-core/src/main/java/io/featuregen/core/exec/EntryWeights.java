package io.featuregen.core.exec;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * Counts the rows of each entry of an encoding, for as long as its entries stay. The features that
 * share the encoding then count each entry once, with that weight.
 */
final class EntryWeights {
  private int[] weights = {};
  private int entries;
  private long rows;
  private long lastBatch = -1;
  private final Set<FeatureCounter> waiting = new LinkedHashSet<>();

  /**
   * Adds the rows of a batch, unless another feature has done so, and notes that a feature waits
   * for the result.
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

  /** Hands the weights to the features that wait. This must come before the entries change. */
  void settle() {
    if (!waiting.isEmpty()) {
      waiting.forEach(counter -> counter.countEntries(weights, entries));
      waiting.clear();
      Arrays.fill(weights, 0, entries, 0);
      rows = 0;
    }
  }
}
