package io.featuregen.spark.bench;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Generated samples, and their features twice: as an fg.json, and by hand in Spark SQL. */
abstract class Workload {
  static final int BUCKETS = 1_000_000;

  final String name;
  final long rows;

  /** Expressions over {@code id} that generate the input's columns. */
  final List<String> columns =
      new ArrayList<>(List.of("int(" + uniform("label") + " < 0.1) label"));

  final List<String> features = new ArrayList<>();
  final List<String> sql = new ArrayList<>(List.of("label"));

  /** The outputs without a hash, which both ways must compute alike. */
  final List<String> unhashed = new ArrayList<>(List.of("label"));

  Workload(String name, long rows) {
    this.name = name;
    this.rows = rows;
  }

  /** Settings under which the hand-written job runs fastest. */
  Map<String, String> sqlSettings() {
    return Map.of();
  }

  Dataset<Row> handWritten(Dataset<Row> samples) {
    return samples.selectExpr(sql.toArray(String[]::new));
  }

  /** Further ways to compute the same features, by the name of their contender. */
  Map<String, UnaryOperator<Dataset<Row>>> otherWays() {
    return Map.of();
  }

  final String config() {
    return ("{'reserves': ['label'], 'features': [" + String.join(",\n", features) + "]}")
        .replace('\'', '"');
  }

  final void feature(String output, String type, String keys, String expression) {
    features.add(
        "{'feature_name': '" + output + "', 'feature_type': '" + type + "', " + keys + "}");
    sql.add(expression + " " + output);
    if (!keys.contains("hash_bucket_size")) {
      unhashed.add(output);
    }
  }

  final void hashedId(String column) {
    feature(
        column,
        "id_feature",
        "'expression': 'item:"
            + column
            + "', 'value_dim': 1, 'default_value': 'none', 'hash_bucket_size': "
            + BUCKETS,
        hashed(column));
  }

  static String hashed(String expressions) {
    return "pmod(xxhash64(" + expressions + "), " + BUCKETS + ")";
  }

  static String bucketed(String value, List<Double> boundaries) {
    return IntStream.range(0, boundaries.size())
        .mapToObj(i -> " WHEN " + value + " < " + boundaries.get(i) + "F THEN " + i + "L")
        .collect(joining("", "CASE", " ELSE " + boundaries.size() + "L END"));
  }

  /** From 0 to 1, fixed by the row and the salt, which may go on with further expressions. */
  static String uniform(String salt, String... more) {
    return "(pmod(xxhash64(id, '"
        + salt
        + "'"
        + Stream.of(more).map(", "::concat).collect(joining())
        + "), 1000000007) / 1000000007D)";
  }

  /** One of so many values, of which the first are far more frequent. */
  static String skewed(long distinct, String salt, String... more) {
    return "int(" + distinct + " * pow(" + uniform(salt, more) + ", 3))";
  }

  static String sometimesNull(double share, String salt, String expression) {
    return "if(" + uniform("null " + salt) + " < " + share + ", null, " + expression + ")";
  }
}
