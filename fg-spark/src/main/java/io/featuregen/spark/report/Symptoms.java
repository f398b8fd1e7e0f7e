package io.featuregen.spark.report;

import io.featuregen.core.graph.Feature;
import io.featuregen.core.stats.FeatureStats;
import io.featuregen.core.stats.FeatureStats.Count;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The signs of a broken feature. */
final class Symptoms {
  private static final double NEARLY_ALL = 0.95;

  private Symptoms() {}

  /** The most telling one, or null if the feature looks sound. */
  static @Nullable String of(Feature feature, FeatureStats stats, long rows) {
    if (rows == 0) {
      return null;
    }
    if (stats.count(Count.KEYS) > 0 && stats.count(Count.HITS) == 0) {
      return "the lookup never hits.";
    }
    if (stats.count(Count.MISSING) == stats.count(Count.UNITS)) {
      return feature.tail().defaultRow().isEmpty(0)
          ? "it never has a value."
          : "it is always the default.";
    }
    if (stats.count(Count.WORDS) > 0
        && stats.count(Count.UNKNOWN_WORDS) == stats.count(Count.WORDS)) {
      return "none of its values is in the vocabulary.";
    }
    if (rows == 1) {
      return null;
    }
    return stats.isConstant() ? "it is constant." : crowding(stats.buckets());
  }

  private static @Nullable String crowding(long[] buckets) {
    double share =
        (double) Arrays.stream(buckets).max().orElse(0) / Math.max(1, Arrays.stream(buckets).sum());
    return share < NEARLY_ALL
        ? null
        : "nearly all values (" + Numbers.percent(share) + ") are in one bucket.";
  }
}
