package io.featuregen.spark.bench;

import io.featuregen.spark.cli.Main;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.spark.SparkException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** One workload on disk, and its contenders. */
final class Race {
  /** The medians of a contender's rounds. */
  record Result(double wall, double cpu, long bytes) {}

  private static final int FILES = 4;

  private final SparkSession spark;
  private final Workload workload;
  private final Path folder;
  final long rows;

  Race(SparkSession spark, Workload workload, double scale, Path root) throws IOException {
    this.spark = spark;
    this.workload = workload;
    this.rows = (long) (workload.rows * scale);
    this.folder = Files.createDirectories(root.resolve(workload.name + "-" + rows));
    Files.writeString(folder.resolve("fg.json"), workload.config());
    if (!Files.exists(folder.resolve("input/_SUCCESS"))) {
      System.err.println("Generating " + folder);
      spark
          .range(0, rows, 1, FILES)
          .selectExpr(workload.columns.toArray(String[]::new))
          .write()
          .mode("overwrite")
          .parquet(path("input"));
    }
  }

  List<String> contenders() {
    return Stream.of(List.of("ours", "sql"), workload.otherWays().keySet(), List.of("copy"))
        .flatMap(Collection::stream)
        .toList();
  }

  /** One warm-up, and then the rounds, in each of which the contenders take turns. */
  Map<String, Result> run(List<String> contenders, int rounds) throws IOException, SparkException {
    Map<String, List<Result>> results = new LinkedHashMap<>();
    for (int round = 0; round <= rounds; round++) {
      for (String contender : contenders) {
        Result result = time(contender);
        System.err.printf(
            Locale.ROOT, "%s %s, round %d: %.1f s%n", workload.name, contender, round, result.wall);
        if (round > 0) {
          results.computeIfAbsent(contender, absent -> new ArrayList<>()).add(result);
        }
      }
    }
    if (contenders.containsAll(List.of("ours", "sql"))
        && !checksum("ours").equals(checksum("sql"))) {
      throw new IllegalStateException(
          "ours and sql differ in the unhashed columns of " + workload.name);
    }
    Map<String, Result> medians = new LinkedHashMap<>();
    results.forEach(
        (contender, all) ->
            medians.put(
                contender,
                new Result(median(all, Result::wall), median(all, Result::cpu), all.get(0).bytes)));
    return medians;
  }

  /** The size of our rows as Spark's own writer stores them. */
  long bytesBySparksWriter() {
    spark.read().parquet(path("ours")).write().mode("overwrite").parquet(path("rewritten"));
    return bytes("rewritten");
  }

  private Result time(String contender) throws IOException, SparkException {
    FileUtils.deleteDirectory(folder.resolve(contender).toFile());
    System.gc();
    Duration cpu = cpuTime();
    long start = System.nanoTime();
    switch (contender) {
      case "ours" ->
          Main.main(
              new String[] {
                "run",
                "--config",
                path("fg.json"),
                "--input",
                path("input"),
                "--output",
                path("ours")
              });
      case "sql" -> {
        SparkSession tuned = spark.newSession();
        workload.sqlSettings().forEach(tuned.conf()::set);
        workload.handWritten(input(tuned)).write().parquet(path("sql"));
      }
      case "copy" -> input(spark).write().parquet(path("copy"));
      default ->
          workload.otherWays().get(contender).apply(input(spark)).write().parquet(path(contender));
    }
    return new Result(
        (System.nanoTime() - start) / 1e9, cpuTime().minus(cpu).toMillis() / 1e3, bytes(contender));
  }

  private Row checksum(String contender) {
    return spark
        .read()
        .parquet(path(contender))
        .selectExpr("count(*)", "sum(hash(" + String.join(", ", workload.unhashed) + "))")
        .first();
  }

  private Dataset<Row> input(SparkSession session) {
    return session.read().parquet(path("input"));
  }

  private long bytes(String name) {
    return Stream.of(folder.resolve(name).toFile().listFiles())
        .filter(file -> file.getName().startsWith("part-"))
        .mapToLong(File::length)
        .sum();
  }

  private String path(String name) {
    return folder.resolve(name).toString();
  }

  private static Duration cpuTime() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
  }

  private static double median(List<Result> results, ToDoubleFunction<Result> measure) {
    return results.stream().mapToDouble(measure).sorted().toArray()[results.size() / 2];
  }
}
