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
import org.apache.spark.sql.SparkSession;

/**
 * Generated samples, and their features three times: as an fg.json, in Spark SQL and in DuckDB's
 * SQL.
 */
abstract class Workload {
  static final int BUCKETS = 1_000_000;
  static final int ROWS_PER_USER = 10;
  static final List<Double> BOUNDARIES =
      IntStream.rangeClosed(1, 9).mapToObj(i -> 10.0 * i).toList();

  static final int FILES = 4;

  final String name;
  final long rows;

  /** Expressions over {@code id} that generate the columns of a row. */
  final List<String> columns =
      new ArrayList<>(List.of("int(" + uniform("label") + " < 0.1) label"));

  /** Likewise for the columns that a run of rows shares. */
  final List<String> userColumns = new ArrayList<>();

  final List<String> sql = new ArrayList<>(List.of("label"));
  final List<String> duckSql = new ArrayList<>(List.of("label"));

  /** The outputs without a hash, which all contenders must compute alike. */
  final List<String> unhashed = new ArrayList<>(List.of("label"));

  private final List<String> features = new ArrayList<>();

  Workload(String name, long rows) {
    this.name = name;
    this.rows = rows;
  }

  /** The name of the folder that holds its data. */
  String folderName() {
    return name;
  }

  /** Spark's name of the input's format. */
  String format() {
    return "parquet";
  }

  /** Settings under which the job in Spark SQL runs fastest. */
  Map<String, String> sqlSettings() {
    // Smaller batches stay in the cache. Raising spark.sql.codegen.maxFields makes it slower.
    return features.size() > 500
        ? Map.of("spark.sql.parquet.columnarReaderBatchSize", "512")
        : Map.of();
  }

  Dataset<Row> generate(SparkSession spark, long count) {
    if (userColumns.isEmpty()) {
      return spark.range(0, count, 1, FILES).selectExpr(columns.toArray(String[]::new));
    }
    return spark
        .range(0, count / ROWS_PER_USER, 1, FILES)
        .selectExpr(concat(List.of("id * " + ROWS_PER_USER + " first"), userColumns))
        .selectExpr("explode(sequence(first, first + " + (ROWS_PER_USER - 1) + ")) id", "*")
        .selectExpr(concat(List.of("*"), columns))
        .drop("id", "first");
  }

  /** The tables that are joined to the input, by name. */
  Map<String, Dataset<Row>> tables(SparkSession spark) {
    return Map.of();
  }

  /**
   * The samples in SQL. {@code table} gives an engine's way to read "input", or one of the {@link
   * #tables}.
   */
  String from(UnaryOperator<String> table) {
    return table.apply("input");
  }

  /** What follows SELECT in Spark SQL. */
  String hint() {
    return "";
  }

  final String config() {
    return ("{'reserves': ['label'], 'features': [" + String.join(",\n", features) + "]}")
        .replace('\'', '"');
  }

  final void feature(String output, String type, String keys, String spark, String duck) {
    features.add(
        "{'feature_name': '" + output + "', 'feature_type': '" + type + "', " + keys + "}");
    sql.add(spark + " AS " + output);
    duckSql.add(duck + " AS " + output);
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
        hashed(column),
        duckHashed(column));
  }

  final void binned(String column) {
    String expression = bucketed("CAST(" + column + " AS FLOAT)", BOUNDARIES);
    feature(
        column,
        "raw_feature",
        "'expression': 'item:" + column + "', 'boundaries': " + BOUNDARIES,
        expression,
        expression);
  }

  final void raw(String column) {
    String expression = "coalesce(CAST(" + column + " AS FLOAT), 0)";
    feature(
        column,
        "raw_feature",
        "'expression': 'item:" + column + "', 'default_value': '0'",
        expression,
        expression);
  }

  /** Cutting the entry out of the string is faster, in both engines, than making a map of it. */
  final void textLookup(String output, String map, String key) {
    String entries = "concat('\\u001d', " + map + ")";
    String needle = "concat('\\u001d', " + key + ", ':')";
    lookup(
        output,
        map,
        key,
        "if(contains(%1$s, %2$s), float(substring_index(substring_index(%1$s, %2$s, -1), '\\u001d', 1)), 0F)"
            .formatted(entries, needle),
        "coalesce(TRY_CAST(string_split(string_split(chr(29) || %s, chr(29) || %s || ':')[2], chr(29))[1] AS FLOAT), 0)"
            .formatted(map, key));
  }

  final void mapLookup(String map, String key) {
    String expression = "coalesce(" + map + "[" + key + "], 0)";
    lookup(map, map, key, expression, expression);
  }

  /** A sequence of single values. In the two expressions, {@code step} is the text of one. */
  final void sequence(String column, String type, String keys, String spark, String duck) {
    String steps = "split(" + column + ", ';')";
    feature(
        column,
        "sequence_" + type,
        "'expression': 'user:"
            + column
            + "', 'value_dim': 1, 'default_value': '0', 'sequence_length': 100"
            + keys,
        spark.equals("step") ? steps : "transform(" + steps + ", step -> " + spark + ")",
        duck.equals("step") ? steps : "list_transform(" + steps + ", lambda step: " + duck + ")");
  }

  final void hashedSequence(String column) {
    sequence(
        column,
        "id_feature",
        ", 'hash_bucket_size': " + BUCKETS,
        hashed("step"),
        duckHashed("step"));
  }

  static String hashed(String expressions) {
    return "pmod(xxhash64(" + expressions + "), " + BUCKETS + ")";
  }

  static String duckHashed(String expressions) {
    return "CAST(hash(" + expressions + ") % " + BUCKETS + " AS BIGINT)";
  }

  static String bucketed(String value, List<Double> boundaries) {
    return IntStream.range(0, boundaries.size())
        .mapToObj(i -> " WHEN " + value + " < CAST(" + boundaries.get(i) + " AS FLOAT) THEN " + i)
        .collect(joining("", "CAST(CASE", " ELSE " + boundaries.size() + " END AS BIGINT)"));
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

  static String ids(String column, long distinct) {
    return "concat('v', " + skewed(distinct, column) + ") " + column;
  }

  static String numbers(String column) {
    return "100 * " + uniform(column) + " " + column;
  }

  /** A column of {@code k:v} pairs, whose keys are among the first of {@link #ids}. */
  static String pairs(String column, String count) {
    return "array_join(transform(sequence(0, %s - 1), j -> concat('v', 3 * j + int(3 * %s), ':', int(1000 * %s) / 10)), char(29)) %s"
        .formatted(count, uniform(column, "j"), uniform(column, "j", "j"), column);
  }

  /** A map of 1 to 10 such entries. */
  static String entries(String column) {
    return "map_from_entries(transform(sequence(0, %s - 1), j -> (concat('v', 2 * j + int(2 * %s)), float(%s))))"
        .formatted(upTo(10, column), uniform(column, "j"), uniform(column, "j", "j"));
  }

  static String steps(String column, int maxSteps, String step) {
    return "array_join(transform(sequence(1, "
        + upTo(maxSteps, column)
        + "), j -> "
        + step
        + "), ';') "
        + column;
  }

  static String upTo(int most, String salt) {
    return "(1 + int(" + most + " * " + uniform("count " + salt) + "))";
  }

  private void lookup(String output, String map, String key, String spark, String duck) {
    feature(
        output,
        "lookup_feature",
        "'map': 'user:" + map + "', 'key': 'item:" + key + "', 'default_value': '0'",
        spark,
        duck);
  }

  static String[] concat(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toArray(String[]::new);
  }
}
