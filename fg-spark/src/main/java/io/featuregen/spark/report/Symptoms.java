package io.featuregen.spark.report;

import io.featuregen.core.plan.Feature;
import io.featuregen.core.stats.FeatureStats;
import io.featuregen.core.stats.FeatureStats.Count;
import io.featuregen.core.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The signs of a broken feature. */
final class Symptoms {
  private static final double NEARLY_ALL = 0.95;

  private Symptoms() {}

  static List<String> of(Feature feature, FeatureStats stats, long rows) {
    List<String> symptoms = new ArrayList<>();
    long outOfRange = stats.count(Count.OUT_OF_RANGE);
    if (outOfRange > 0) {
      symptoms.add(
          Numbers.count(outOfRange, "value") + " outside num_buckets got bucket 0, as in pyfg.");
    }
    Optional.ofNullable(mostTelling(feature, stats, rows)).ifPresent(symptoms::add);
    return symptoms;
  }

  private static @Nullable String mostTelling(Feature feature, FeatureStats stats, long rows) {
    if (rows == 0) {
      return null;
    }
    if (stats.count(Count.KEYS) > 0 && stats.count(Count.HITS) == 0) {
      return "the lookup never hits.";
    }
    if (stats.count(Count.MISSING) == stats.count(Count.ELEMENTS)) {
      return feature.postProcessing().defaultValue().isEmpty()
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
