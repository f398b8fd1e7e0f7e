package io.featuregen.spark.bench;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.Lists;
import io.featuregen.spark.FgJob;
import io.featuregen.spark.testing.DuckDb;
import io.featuregen.spark.testing.Parts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;

/** One workload on disk, and its contenders. */
final class Race {
  /** The contenders of a plain run. The others, dataset and filtered, must be asked for. */
  static final List<String> USUAL = List.of("ours", "sql", "duckdb", "floor");

  final long rows;
  private final SparkSession spark;
  private final Workload workload;
  private final Path folder;

  Race(SparkSession spark, Workload workload, double scale, Path root) throws IOException {
    this.spark = spark;
    this.workload = workload;
    this.rows = (long) (workload.rows * scale);
    this.folder = Files.createDirectories(root.resolve(workload.folderName() + "-" + rows));
    Files.writeString(folder.resolve("fg.json"), workload.config());
    if (!Files.exists(folder.resolve("input/_SUCCESS"))) {
      System.err.println("Generating " + folder);
      workload
          .generate(spark, rows)
          .write()
          .mode("overwrite")
          .option("header", true)
          .format(workload.format())
          .save(path("input"));
    }
  }

  /**
   * One warm-up, and then the rounds, in each of which the contenders take turns. Returns the
   * median seconds.
   */
  Map<String, Double> run(List<String> contenders, int rounds) throws Exception {
    Map<String, double[]> seconds = new LinkedHashMap<>();
    for (int round = -1; round < rounds; round++) {
      for (String contender : contenders) {
        long before = cpuNanos();
        double time = time(contender);
        System.err.printf(
            Locale.ROOT,
            "%s %s, round %d: %.1f s, %.1f s of CPU%n",
            workload.name,
            contender,
            round + 1,
            time,
            (cpuNanos() - before) / 1e9);
        seconds.computeIfAbsent(contender, absent -> new double[rounds])[Math.max(0, round)] = time;
      }
    }
    for (String other : List.of("sql", "duckdb")) {
      if (contenders.containsAll(List.of("ours", other))
          && !Boolean.getBoolean("unchecked")
          && !checksum("ours").equals(checksum(other))) {
        throw new IllegalStateException(
            "ours and " + other + " differ in the unhashed columns of " + workload.name);
      }
    }
    Map<String, Double> medians = new LinkedHashMap<>();
    seconds.forEach(
        (contender, all) ->
            medians.put(contender, Arrays.stream(all).sorted().toArray()[rounds / 2]));
    return medians;
  }

  long bytes(String name) {
    return files(name).stream().mapToLong(file -> file.toFile().length()).sum();
  }

  private double time(String contender) throws Exception {
    FileUtils.deleteDirectory(folder.resolve(contender).toFile());
    System.gc();
    if (contender.equals("floor")) {
      return Floor.seconds(files("input"), files("ours"), folder.resolve("pages"));
    }
    long start = System.nanoTime();
    switch (contender) {
      case "ours" -> job(contender).input(path("input")).run();
      case "spark-reader" -> job(contender).input(path("input")).option("spark-reader", true).run();
      case "default", "quarantine" ->
          job(contender)
              .input(path("input"))
              .option("on-bad-value", contender)
              .option("allow-empty", true)
              .run();
      case "dataset" -> job(contender).input(input(spark)).run();
      case "filtered" -> job(contender).input(input(spark).where("label = 0")).run();
      case "sql" -> {
        SparkSession tuned = spark.newSession();
        workload.sqlSettings().forEach(tuned.conf()::set);
        input(tuned)
            .selectExpr(workload.sql.toArray(String[]::new))
            .write()
            .parquet(path(contender));
      }
      case "duckdb" -> runDuckDb();
      default -> throw new IllegalArgumentException("There is no contender " + contender);
    }
    return (System.nanoTime() - start) / 1e9;
  }

  private FgJob job(String output) {
    return FgJob.create(spark).config(path("fg.json")).output(path(output));
  }

  private void runDuckDb() throws SQLException {
    try (var connection = DuckDb.connect();
        var statement = connection.createStatement()) {
      statement.execute("SET threads = 2; SET preserve_insertion_order = false");
      String types =
          Stream.of(schema().fields())
              .map(field -> "'" + field.name() + "': '" + field.dataType().sql() + "'")
              .collect(joining(", "));
      String options =
          workload.format().equals("parquet")
              ? ""
              : ", columns = {"
                  + types
                  + "}"
                  + (workload.format().equals("csv") ? ", header = true" : "");
      statement.execute(
          "COPY (SELECT %s FROM read_%s('%s/part-*'%s)) TO '%s' (FORMAT parquet, COMPRESSION snappy, PER_THREAD_OUTPUT, FILENAME_PATTERN 'part-')"
              .formatted(
                  String.join(", ", workload.duckSql),
                  workload.format(),
                  path("input").replace("'", "''"),
                  options,
                  path("duckdb").replace("'", "''")));
    }
  }

  /** A few columns at a time, since Spark cannot read a thousand lists in this heap. */
  private List<Row> checksum(String contender) {
    Dataset<Row> output =
        spark.read().parquet(path(contender)).withColumn("label", functions.expr("int(label)"));
    return Lists.partition(List.copyOf(workload.unhashed), 50).stream()
        .map(
            columns ->
                output
                    .selectExpr("count(*)", "sum(hash(" + String.join(", ", columns) + "))")
                    .first())
        .toList();
  }

  /** The others are told the types of a text file, which spares them a pass over it. */
  private StructType schema() {
    return workload.format().equals("parquet")
        ? new StructType()
        : workload.generate(spark, 1).schema();
  }

  private Dataset<Row> input(SparkSession session) {
    DataFrameReader reader = session.read().format(workload.format()).option("header", true);
    return (schema().isEmpty() ? reader : reader.schema(schema())).load(path("input"));
  }

  private List<Path> files(String name) {
    return Files.exists(folder.resolve(name)) ? Parts.in(folder.resolve(name)) : List.of();
  }

  private String path(String name) {
    return folder.resolve(name).toString();
  }

  private static long cpuNanos() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos();
  }
}
