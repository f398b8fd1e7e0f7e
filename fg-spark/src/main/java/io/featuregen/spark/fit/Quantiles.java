package io.featuregen.spark.fit;

import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaPairRDD;
import scala.Tuple2;

/**
 * Exact quantiles, spread over tasks. The distinct values are sorted into ranges, the driver adds
 * up what lies before each range, and each task then knows the ranks of its own values.
 */
final class Quantiles {
  /** The driver holds two numbers for each range and feature. */
  private static final int MAX_RANGES = 256;

  private Quantiles() {}

  /** A number that sorts by feature, and then by value. */
  static long key(int feature, float value) {
    return (long) feature << Integer.SIZE
        | Integer.toUnsignedLong(ordered(Float.floatToIntBits(value)) ^ Integer.MIN_VALUE);
  }

  /**
   * For each feature its smallest value, and then the values at the ranks that cut it into equal
   * parts. Where the smallest value itself holds such a rank, the next one stands in.
   *
   * @param counts how often each {@link #key} occurs
   * @param buckets for each feature, into how many parts
   */
  static Map<Integer, List<Float>> of(JavaPairRDD<Long, Long> counts, int[] buckets) {
    JavaPairRDD<Long, Long> sorted =
        counts.sortByKey(
            true,
            Math.min(
                MAX_RANGES,
                Math.max(counts.getNumPartitions(), counts.context().defaultParallelism())));
    List<Totals> before = new ArrayList<>();
    Totals all = new Totals(buckets.length);
    for (Totals range :
        sorted
            .mapPartitions(pairs -> singletonList(Totals.of(pairs, buckets.length)).iterator())
            .collect()) {
      before.add(new Totals(buckets.length).add(all));
      all.add(range);
    }
    return sorted
        .mapPartitionsWithIndex(
            (range, pairs) ->
                choose(pairs, new Totals(buckets.length).add(before.get(range)), all, buckets)
                    .iterator(),
            false)
        .collect()
        .stream()
        .collect(
            groupingBy(
                Quantiles::featureOf,
                mapping(
                    key -> Float.intBitsToFloat(ordered(key.intValue() ^ Integer.MIN_VALUE)),
                    toList())));
  }

  private static List<Long> choose(
      Iterator<Tuple2<Long, Long>> pairs, Totals seen, Totals all, int[] buckets) {
    List<Long> chosen = new ArrayList<>();
    pairs.forEachRemaining(
        pair -> {
          int feature = featureOf(pair._1());
          long total = all.rows[feature];
          long below = seen.rows[feature] * buckets[feature];
          seen.add(pair);
          boolean holdsRank =
              (seen.rows[feature] * buckets[feature] + total - 1) / total
                  > (below + total - 1) / total;
          if (holdsRank || (seen.values[feature] == 2 && below > total)) {
            chosen.add(pair._1());
          }
        });
    return chosen;
  }

  private static int featureOf(long key) {
    return (int) (key >>> Integer.SIZE);
  }

  /** Maps a float's bits to an int of the same order, and back. */
  private static int ordered(int bits) {
    return bits ^ ((bits >> 31) & Integer.MAX_VALUE);
  }

  /** For each feature, a number of distinct values and of their occurrences. */
  private static final class Totals implements Serializable {
    private static final long serialVersionUID = 1L;
    final long[] values;
    final long[] rows;

    Totals(int features) {
      values = new long[features];
      rows = new long[features];
    }

    static Totals of(Iterator<Tuple2<Long, Long>> pairs, int features) {
      Totals totals = new Totals(features);
      pairs.forEachRemaining(totals::add);
      return totals;
    }

    void add(Tuple2<Long, Long> pair) {
      values[featureOf(pair._1())]++;
      rows[featureOf(pair._1())] += pair._2();
    }

    Totals add(Totals other) {
      Arrays.setAll(values, i -> values[i] + other.values[i]);
      Arrays.setAll(rows, i -> rows[i] + other.rows[i]);
      return this;
    }
  }
}
