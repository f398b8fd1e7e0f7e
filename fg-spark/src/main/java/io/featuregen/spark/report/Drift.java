package io.featuregen.spark.report;

import static java.util.Arrays.asList;
import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.JsonNode;
import io.featuregen.core.plain.DebugText;
import io.featuregen.core.text.Numbers;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How far a feature has moved between two runs: its largest change, on a scale from 0 to 1. */
public final class Drift {
  private final String feature;
  private double score;
  private String reason = "unchanged";

  private Drift(String feature, @Nullable JsonNode before, @Nullable JsonNode after) {
    this.feature = feature;
    if (before == null || after == null) {
      consider(1, "only in the " + (before == null ? "second" : "first") + " report");
      return;
    }
    if (!before.path("type").equals(after.path("type"))) {
      consider(1, "type " + before.path("type").asText() + " -> " + after.path("type").asText());
    }
    for (String share : asList("missing_share", "hit_rate", "oov_rate")) {
      double from = before.path(share).asDouble();
      double to = after.path(share).asDouble();
      consider(
          Math.abs(to - from),
          share.replace('_', ' ') + " " + Numbers.percent(from) + " -> " + Numbers.percent(to));
    }
    compareMeans(before, after);
    for (String histogram : asList("buckets", "bucket_groups", "lengths")) {
      double moved = totalVariation(before.path(histogram), after.path(histogram));
      consider(
          moved,
          Numbers.percent(moved)
              + (histogram.equals("lengths")
                  ? " of rows changed length"
                  : " of values changed bucket"));
    }
  }

  /** All features of both reports, the one that moved most first. */
  public static List<Drift> rank(RunReport first, RunReport second) {
    Map<String, JsonNode> before = first.features();
    Map<String, JsonNode> after = second.features();
    return Stream.concat(before.keySet().stream(), after.keySet().stream())
        .distinct()
        .map(name -> new Drift(name, before.get(name), after.get(name)))
        .sorted(Comparator.comparingDouble(drift -> -drift.score))
        .collect(toList());
  }

  /** The settings in which the runs differ, and which may explain their drift. */
  public static List<String> differingSettings(RunReport first, RunReport second) {
    return Stream.of("config_sha256", "files_sha256", "hash", "bucketize")
        .filter(key -> !first.run().path(key).equals(second.run().path(key)))
        .map(key -> key.replace("_sha256", ""))
        .collect(toList());
  }

  /** Score, feature and reason. */
  public List<String> cells() {
    return asList(String.format(Locale.ROOT, "%.3f", score), feature, reason);
  }

  /** A shift of one standard deviation scores 0.5. */
  private void compareMeans(JsonNode before, JsonNode after) {
    double from = before.path("mean").asDouble();
    double to = after.path("mean").asDouble();
    double spread = (before.path("std").asDouble() + after.path("std").asDouble()) / 2;
    double shift = Math.abs(to - from);
    // Sums that were added up in another order differ in their last digits.
    if (before.has("mean") && after.has("mean") && shift > 1e-9 * Math.abs(from)) {
      consider(shift / (shift + spread), "mean " + DebugText.of(from) + " -> " + DebugText.of(to));
    }
  }

  private void consider(double candidate, String description) {
    if (candidate > score) {
      score = candidate;
      reason = description;
    }
  }

  /** The share that must move to turn one histogram into the other. */
  private static double totalVariation(JsonNode before, JsonNode after) {
    double beforeTotal = total(before);
    double afterTotal = total(after);
    if (beforeTotal == 0 || afterTotal == 0) {
      return 0;
    }
    return IntStream.range(0, Math.max(before.size(), after.size()))
            .mapToDouble(
                i ->
                    Math.abs(
                        before.path(i).asDouble() / beforeTotal
                            - after.path(i).asDouble() / afterTotal))
            .sum()
        / 2;
  }

  private static double total(JsonNode counts) {
    return IntStream.range(0, counts.size()).mapToDouble(i -> counts.get(i).asDouble()).sum();
  }
}
