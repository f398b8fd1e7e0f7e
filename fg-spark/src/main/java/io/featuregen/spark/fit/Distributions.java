package io.featuregen.spark.fit;

import static java.util.Collections.singletonList;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import scala.Tuple2;

/**
 * Summarizes the numbers of each feature as a {@link Distribution}, spread over tasks. The distinct
 * values are sorted into parts, the driver adds up the counts before each part, and each task then
 * knows the ranks of its own values.
 */
final class Distributions {
  /**
   * The most parts into which the values are sorted. The driver holds a few numbers for each part
   * and feature.
   */
  private static final int MAX_PARTS = 256;

  /**
   * The least number of equal steps into which a feature's values are cut. A range holds at most
   * about one step's share of the feature's occurrences, and of its distinct values.
   */
  private static final int MIN_STEPS = 512;

  private Distributions() {}

  /** Packs a feature's index and a value into a number that sorts by feature, and then by value. */
  static long key(int feature, float value) {
    return (long) feature << Integer.SIZE
        | Integer.toUnsignedLong(ordered(Float.floatToIntBits(value)) ^ Integer.MIN_VALUE);
  }

  /**
   * Returns the distribution of each feature that has numbers, by the feature's index in {@code
   * requests}. {@code counts} says how often each {@link #key} occurs.
   */
  static Map<Integer, Distribution> of(JavaPairRDD<Long, Long> counts, List<FitRequest> requests) {
    JavaPairRDD<Long, Long> sorted =
        counts.sortByKey(
            true,
            Math.min(
                MAX_PARTS,
                Math.max(counts.getNumPartitions(), counts.context().defaultParallelism())));
    int features = requests.size();
    List<Totals> before = new ArrayList<>();
    Totals all = new Totals(features);
    for (Totals part :
        sorted
            .mapPartitions(pairs -> singletonList(Totals.of(pairs, features)).iterator())
            .collect()) {
      before.add(new Totals(features).add(all));
      all.add(part);
    }
    // The number of steps is an even multiple of the buckets, so that the exact quantiles and the
    // median are among the steps.
    int[] steps =
        requests.stream()
            .mapToInt(request -> 2 * Math.max(1, request.buckets))
            .map(unit -> unit * ((MIN_STEPS - 1) / unit + 1))
            .toArray();
    BitSet summed = new BitSet();
    IntStream.range(0, features).forEach(i -> summed.set(i, requests.get(i).changesValues()));
    Map<Integer, Distribution> whole = new HashMap<>();
    sorted
        .mapPartitionsWithIndex(
            (part, pairs) ->
                singletonList(
                        summarize(
                            pairs, new Totals(features).add(before.get(part)), all, steps, summed))
                    .iterator(),
            false)
        .collect()
        .forEach(
            part ->
                part.forEach((feature, next) -> whole.merge(feature, next, Distribution::append)));
    return whole;
  }

  private static Map<Integer, Distribution> summarize(
      Iterator<Tuple2<Long, Long>> pairs, Totals seen, Totals all, int[] steps, BitSet summed) {
    Map<Integer, Distribution> parts = new HashMap<>();
    pairs.forEachRemaining(
        pair -> {
          int feature = featureOf(pair._1());
          long rank = seen.rows[feature];
          long index = seen.values[feature];
          // A value that reaches a step gets a range of its own, so both that value and the next
          // one start a range.
          boolean startsRange =
              holdsStep(
                      rank - seen.lastCounts[feature],
                      rank + pair._2(),
                      all.rows[feature],
                      steps[feature])
                  || holdsStep(index - 1, index, all.values[feature], steps[feature]);
          float value = Float.intBitsToFloat(ordered(pair._1().intValue() ^ Integer.MIN_VALUE));
          Distribution part = parts.computeIfAbsent(feature, absent -> new Distribution());
          part.add(value, pair._2(), startsRange);
          if (summed.get(feature)) {
            part.addToSums(value, pair._2());
          }
          seen.add(pair);
        });
    return parts;
  }

  /**
   * Returns whether any of the points that cut {@code total} into equal steps lies between the
   * ranks {@code from} and {@code to}, both included.
   */
  private static boolean holdsStep(long from, long to, long total, int steps) {
    return Math.floorDiv(Math.multiplyExact(to, (long) steps), total)
        > Math.floorDiv(from * steps - 1, total);
  }

  private static int featureOf(long key) {
    return (int) (key >>> Integer.SIZE);
  }

  /** Maps a float's bits to an int of the same order, and back. */
  private static int ordered(int bits) {
    return bits ^ ((bits >> 31) & Integer.MAX_VALUE);
  }

  /**
   * Counts for each feature: its distinct values, the occurrences of all values, and the
   * occurrences of the last value.
   */
  private static final class Totals implements Serializable {
    private static final long serialVersionUID = 1L;

    final long[] values;
    final long[] rows;
    final long[] lastCounts;

    Totals(int features) {
      values = new long[features];
      rows = new long[features];
      lastCounts = new long[features];
    }

    static Totals of(Iterator<Tuple2<Long, Long>> pairs, int features) {
      Totals totals = new Totals(features);
      pairs.forEachRemaining(totals::add);
      return totals;
    }

    void add(Tuple2<Long, Long> pair) {
      int feature = featureOf(pair._1());
      values[feature]++;
      rows[feature] += pair._2();
      lastCounts[feature] = pair._2();
    }

    Totals add(Totals next) {
      Arrays.setAll(lastCounts, i -> next.values[i] > 0 ? next.lastCounts[i] : lastCounts[i]);
      Arrays.setAll(values, i -> values[i] + next.values[i]);
      Arrays.setAll(rows, i -> rows[i] + next.rows[i]);
      return this;
    }
  }
}
