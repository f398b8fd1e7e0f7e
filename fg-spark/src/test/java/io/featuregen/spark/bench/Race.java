package io.featuregen.spark.bench;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.Lists;
import io.featuregen.core.FgHandler;
import io.featuregen.core.testing.Fg;
import io.featuregen.spark.FgJob;
import io.featuregen.spark.FgSpark;
import io.featuregen.spark.catalyst.SqlText;
import io.featuregen.spark.testing.DuckDb;
import io.featuregen.spark.testing.LoopbackMaxCompute;
import io.featuregen.spark.testing.Parts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;

/** One workload on disk, and its contenders. */
final class Race implements AutoCloseable {
  /** The contenders of a plain run. The others must be asked for. */
  static final List<String> USUAL = List.of("ours", "sql", "duckdb", "floor");

  final long rows;
  private final SparkSession spark;
  private final Workload workload;
  private final Path folder;
  private final Map<String, WorkerProcess> workers;
  private final ReplayTunnel tunnel;
  private LoopbackMaxCompute server;

  record Time(double seconds, double cpuSeconds) {}

  /**
   * {@code workers} has the processes for "ours" and for "comet", where these do not run in this
   * JVM.
   */
  Race(
      SparkSession spark,
      Workload workload,
      double scale,
      Path root,
      Map<String, WorkerProcess> workers)
      throws IOException {
    this.spark = spark;
    this.workload = workload;
    this.workers = workers;
    this.rows = (long) (workload.rows * scale);
    this.tunnel = new ReplayTunnel(rows);
    this.folder = Files.createDirectories(root.resolve(workload.folderName() + "-" + rows));
    Files.writeString(folder.resolve("fg.json"), workload.config());
    if (!Files.exists(folder.resolve("input/_SUCCESS"))) {
      System.err.println("Generating " + folder);
      workload
          .tables(spark)
          .forEach((name, table) -> table.write().mode("overwrite").parquet(path(name)));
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
   * A warm-up, and then the rounds, in each of which the contenders take turns. Returns the
   * medians.
   */
  Map<String, Time> run(List<String> contenders, int rounds) throws Exception {
    Map<String, List<Time>> times = new LinkedHashMap<>();
    for (int round = 1 - Integer.getInteger("warmups", 1); round <= rounds; round++) {
      for (String contender : contenders) {
        Time time = time(contender);
        System.err.printf(
            Locale.ROOT,
            "%s %s, round %d: %.1f s, %.1f s of CPU%n",
            workload.name,
            contender,
            round,
            time.seconds,
            time.cpuSeconds);
        if (round > 0) {
          times.computeIfAbsent(contender, absent -> new ArrayList<>()).add(time);
        }
      }
    }
    for (String other : List.of("sql", "duckdb", "comet")) {
      if (contenders.containsAll(List.of("ours", other))
          && !Boolean.getBoolean("unchecked")
          && !checksum("ours").equals(checksum(other))) {
        throw new IllegalStateException(
            "ours and " + other + " differ in the unhashed columns of " + workload.name);
      }
    }
    Map<String, Time> medians = new LinkedHashMap<>();
    times.forEach(
        (contender, all) ->
            medians.put(
                contender, new Time(median(all, Time::seconds), median(all, Time::cpuSeconds))));
    return medians;
  }

  /** The size of a contender's output. */
  long bytes(String name) {
    return name.equals("odps")
        ? tunnel.uploadedBytes.get()
        : files(name).stream().mapToLong(file -> file.toFile().length()).sum();
  }

  @Override
  public void close() {
    if (server != null) {
      server.close();
    }
  }

  private static double median(List<Time> times, ToDoubleFunction<Time> measure) {
    return times.stream().mapToDouble(measure).sorted().toArray()[times.size() / 2];
  }

  private Time time(String contender) throws Exception {
    FileUtils.deleteDirectory(folder.resolve(contender).toFile());
    if (contender.equals("floor")) {
      double seconds = Floor.seconds(files("input"), files("ours"), folder.resolve("pages"));
      return new Time(seconds, 2 * seconds);
    }
    List<String> arguments = arguments(contender);
    WorkerProcess worker =
        arguments.isEmpty() ? null : workers.get(contender.equals("comet") ? "comet" : "ours");
    if (worker != null) {
      return worker.run(arguments);
    }
    System.gc();
    long start = System.nanoTime();
    double cpu = Worker.cpuSeconds();
    switch (contender) {
      case "dataset", "filtered" ->
          FgJob.create(spark)
              .config(path("fg.json"))
              .input(contender.equals("dataset") ? input() : input().where("label = 0"))
              .output(path(contender))
              .run();
      case "transform" ->
          FgSpark.transform(input(), FgHandler.load(folder.resolve("fg.json")))
              .write()
              .parquet(path(contender));
      case "duckdb" -> runDuckDb();
      default -> Worker.run(spark, arguments);
    }
    return new Time((System.nanoTime() - start) / 1e9, Worker.cpuSeconds() - cpu);
  }

  /** What a {@link Worker} needs to run a contender; nothing if it runs only in this JVM. */
  private List<String> arguments(String contender) throws IOException {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "config=" + path("fg.json"),
                "input=" + path("input"),
                "output=" + path(contender)));
    if (!workload.hint().isEmpty()) {
      arguments.add(
          "sql=SELECT "
              + workload.hint()
              + "* FROM "
              + workload.from(table -> table.equals("input") ? table : sparkTable(table)));
    }
    switch (contender) {
      case "ours" -> {}
      case "spark-reader" -> arguments.add("spark-reader=true");
      case "default", "quarantine" ->
          arguments.addAll(List.of("on-bad-value=" + contender, "allow-empty=true"));
      case "union" ->
          arguments.add(
              "sql=SELECT * FROM input WHERE label = 0 UNION ALL SELECT * FROM input WHERE label ="
                  + " 1");
      case "shuffle" -> arguments.add("shuffle-by=user13");
      case "to-orc", "to-csv", "to-jsonl" ->
          arguments.add("output-format=" + contender.substring("to-".length()));
      case "odps" -> arguments.addAll(onMaxCompute());
      case "sql", "comet" -> {
        workload.sqlSettings().forEach((key, value) -> arguments.add(key + "=" + value));
        arguments.add(
            "query=SELECT "
                + workload.hint()
                + String.join(", ", workload.sql)
                + " FROM "
                + workload.from(this::sparkTable));
      }
      case "rewrite" -> {
        workload.sqlSettings().forEach((key, value) -> arguments.add(key + "=" + value));
        arguments.add("query=SELECT * FROM " + sparkTable("ours"));
      }
      case "dataset", "filtered", "transform", "duckdb" -> arguments.clear();
      default -> throw new IllegalArgumentException("There is no contender " + contender);
    }
    return arguments;
  }

  /** The arguments of a run from one table into another. The first call uploads the input. */
  private List<String> onMaxCompute() throws IOException {
    boolean first = server == null;
    server = first ? new LoopbackMaxCompute(tunnel) : server;
    List<String> connection =
        List.of(
            "odps-endpoint=" + server.url(),
            "tunnel-endpoint=" + server.url(),
            "spark.hadoop.odps.access.id=" + LoopbackMaxCompute.ID,
            "spark.hadoop.odps.access.key=" + LoopbackMaxCompute.SECRET,
            "overwrite=true");
    if (first) {
      Path copy =
          Files.writeString(
              folder.resolve("copy.json"),
              Fg.json(
                  "{reserves: ['*'], features: ["
                      + Fg.feature("raw_feature", "expression: 'const:1'")
                      + "]}"));
      Worker.run(
          spark,
          List.of(
              Workload.concat(
                  connection,
                  List.of("config=" + copy, "input=" + path("input"), "output=odps://p/input"))));
    }
    tunnel.uploadedBytes.set(0);
    return List.of(
        Workload.concat(connection, List.of("input=odps://p/input", "output=odps://p/output")));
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
          "COPY (SELECT %s FROM %s) TO '%s' (FORMAT parquet, COMPRESSION snappy, PER_THREAD_OUTPUT, FILENAME_PATTERN 'part-')"
              .formatted(
                  String.join(", ", workload.duckSql),
                  workload.from(
                      table ->
                          "read_%s('%s/part-*'%s)"
                              .formatted(
                                  workload.format(), path(table).replace("'", "''"), options)),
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

  private String sparkTable(String name) {
    if (schema().isEmpty()) {
      return "parquet." + SqlText.identifier(path(name));
    }
    input().createOrReplaceGlobalTempView(name);
    return "global_temp." + name;
  }

  private Dataset<Row> input() {
    DataFrameReader reader = spark.read().format(workload.format()).option("header", true);
    return (schema().isEmpty() ? reader : reader.schema(schema())).load(path("input"));
  }

  private List<Path> files(String name) {
    return Files.exists(folder.resolve(name)) ? Parts.in(folder.resolve(name)) : List.of();
  }

  private String path(String name) {
    return folder.resolve(name).toString();
  }
}
