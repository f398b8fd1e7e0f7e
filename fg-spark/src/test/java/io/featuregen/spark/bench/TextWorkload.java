package io.featuregen.spark.bench;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Strings that must be split, crossed, looked up and hashed. */
final class TextWorkload extends Workload {
  private static final long[] DISTINCT = {
    60, 60, 60, 200, 1000, 2000, 5000, 20_000, 50_000, 100_000, 200_000, 500_000
  };
  private static final List<Double> BOUNDARIES =
      IntStream.rangeClosed(1, 9).mapToObj(i -> 10.0 * i).toList();

  /** Each lookup's expression as most people would write it, by the name of its column. */
  private final Map<String, String> usualLookups = new HashMap<>();

  TextWorkload() {
    super("text", 1_400_000);
    for (int i = 0; i < DISTINCT.length; i++) {
      columns.add("concat('v', " + skewed(DISTINCT[i], "id" + i) + ") id" + i);
      hashedId("id" + i);
    }
    for (int i = 0; i < 8; i++) {
      columns.add("100 * " + uniform("d" + i) + " d" + i);
      feature(
          "d" + i,
          "raw_feature",
          "'expression': 'item:d" + i + "', 'boundaries': " + BOUNDARIES,
          bucketed("float(d" + i + ")", BOUNDARIES));
    }
    for (int i = 0; i < 6; i++) {
      feature(
          "cross" + i,
          "combo_feature",
          "'expression': ['user:id%s', 'item:id%s'], 'value_dim': 1, 'hash_bucket_size': %s"
              .formatted(i, i + 6, BUCKETS),
          hashed("id" + i + ", id" + (i + 6)));
    }
    for (int i = 0; i < 4; i++) {
      addLookups("kv" + i);
    }
    for (int i = 0; i < 3; i++) {
      columns.add(
          "array_join(transform(sequence(0, int(50 * "
              + uniform("n" + i)
              + ")), j -> "
              + skewed(500_000, "seq" + i, "j")
              + "), ';') seq"
              + i);
      feature(
          "seq" + i,
          "sequence_id_feature",
          "'expression': 'user:seq"
              + i
              + "', 'value_dim': 1, 'default_value': '0', 'sequence_length': 50,"
              + " 'hash_bucket_size': "
              + BUCKETS,
          "transform(split(seq" + i + ", ';'), step -> " + hashed("step") + ")");
    }
  }

  @Override
  Map<String, UnaryOperator<Dataset<Row>>> otherWays() {
    String[] usual =
        sql.stream()
            .map(
                column ->
                    usualLookups.getOrDefault(
                        column.substring(column.lastIndexOf(' ') + 1), column))
            .toArray(String[]::new);
    return Map.of("str_to_map", samples -> samples.selectExpr(usual));
  }

  /** Cutting the entry out of the string is faster than {@code str_to_map}. */
  private void addLookups(String map) {
    columns.add(
        "array_join(transform(sequence(0, 19), j -> concat('v', 3 * j + int(3 * "
            + uniform(map, "j")
            + "), ':', int(1000 * "
            + uniform(map, "j", "j")
            + ") / 10)), char(29)) "
            + map);
    for (int key = 0; key < 3; key++) {
      String name = map + "_" + key;
      usualLookups.put(
          name,
          "coalesce(float(str_to_map(%s, '\\u001d', ':')[id%s]), 0F) %s".formatted(map, key, name));
      String entries = "concat('\\u001d', " + map + ")";
      String needle = "concat('\\u001d', id" + key + ", ':')";
      String value =
          "substring_index(substring_index(" + entries + ", " + needle + ", -1), '\\u001d', 1)";
      String expression = "if(contains(" + entries + ", " + needle + "), float(" + value + "), 0F)";
      feature(
          name,
          "lookup_feature",
          "'map': 'user:" + map + "', 'key': 'item:id" + key + "', 'default_value': '0'",
          expression);
    }
  }
}
