package io.featuregen.core.exec;

import io.featuregen.core.bucket.Binner;
import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.stage.DefaultValue;
import io.featuregen.core.stats.FeatureStats;
import io.featuregen.core.stats.FeatureStats.Count;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Adds a feature's batch to its counts for the report. An entry counts once for each row that has
 * it.
 */
final class FeatureCounter {
  private final @Nullable Binner binner;
  private final DefaultValue defaultValue;
  private final KernelBatch batch;
  private final EncodedVector result;
  private final BitSet truncated;
  private FeatureStats stats = new FeatureStats();
  private ColumnBuffer unbinned = new ColumnBuffer();
  private ColumnBuffer beforeDefault = unbinned;

  FeatureCounter(
      @Nullable Binner binner,
      DefaultValue defaultValue,
      KernelBatch batch,
      EncodedVector result,
      BitSet truncated) {
    this.binner = binner;
    this.defaultValue = defaultValue;
    this.batch = batch;
    this.result = result;
    this.truncated = truncated;
  }

  /**
   * Sets the columns to count: the values before binning, and the results before the default is
   * filled in.
   */
  void watch(ColumnBuffer newUnbinned, ColumnBuffer newBeforeDefault) {
    unbinned = newUnbinned;
    beforeDefault = newBeforeDefault;
  }

  /**
   * Counts the last batch. A flat batch is counted at once, and an encoded one later, at {@link
   * EntryWeights#settle}.
   */
  void record(FeatureStats newStats, RowRange range) {
    stats = newStats;
    Encoding encoding = result.encoding();
    if (encoding.isFlat()) {
      count(0, encoding.entries(), 1);
    } else {
      encoding.weights.add(encoding, range, this);
    }
  }

  /**
   * Counts each entry as often as its weight says. Adjacent entries of equal weight are counted in
   * one call.
   */
  void countEntries(int[] weights, int entries) {
    for (int first = 0, end = 0; first < entries; first = end) {
      while (end < entries && weights[end] == weights[first]) {
        end++;
      }
      if (weights[first] > 0) {
        count(first, end, weights[first]);
      }
    }
  }

  private void count(int from, int to, long weight) {
    if (!truncated.isEmpty()) {
      stats.add(Count.TRUNCATED, weight * truncated.get(from, to).cardinality());
    }
    ValueVector entries = result.entries();
    int first = batch.firstElement(from);
    int end = batch.firstElement(to);
    int elements = entries.firstElement(to) - entries.firstElement(from);
    int droppedSteps = end - first - elements;
    long missing = weight * (emptyElements(first, end) - droppedSteps);
    stats.add(Count.ELEMENTS, weight * elements);
    stats.add(Count.MISSING, missing);
    if (batch.keys != null && batch.hits != null) {
      stats.add(Count.KEYS, weight * batch.keys.valueCount(first, end));
      stats.add(Count.HITS, weight * batch.hits.valueCount(first, end));
    }
    stats.addValues(unbinned, beforeDefault, first, end, weight);
    stats.addRows(entries, from, to, weight);
    if (binner == null) {
      return;
    }
    stats.addBuckets(
        entries.column(),
        entries.firstElement(from),
        entries.firstElement(to),
        binner.buckets(),
        weight);
    long misses = weight * batch.misses.sum(first, end);
    if (binner.kind() == Binner.Kind.VOCABULARY) {
      stats.add(Count.WORDS, weight * unbinned.valueCount(first, end));
      stats.add(Count.UNKNOWN_WORDS, misses);
    } else {
      stats.add(Count.OUT_OF_RANGE, misses + missing * defaultValue.misses());
    }
  }

  private int emptyElements(int from, int to) {
    if (beforeDefault.emptyRows() == 0 || to - from == beforeDefault.rows()) {
      return beforeDefault.emptyRows();
    }
    int empty = 0;
    for (int element = from; element < to; element++) {
      empty += (beforeDefault.count(element) - 1) >>> 31;
    }
    return empty;
  }
}
