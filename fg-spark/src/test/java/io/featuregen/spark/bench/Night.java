package io.featuregen.spark.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.featuregen.spark.testing.DuckDb;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/**
 * The program behind {@code scripts/night}: a backfill on a cluster of several processes, which are
 * killed at seeded moments. It is run again with {@code --skip-done} until it ends, and must then
 * have exactly the rows of a calm run. Its rows go through a join and {@code --output-files}, so
 * their order changes whenever they are computed again.
 */
public final class Night {
  private static final LocalDate FIRST_DAY = LocalDate.of(2026, 1, 1);
  private static final String JOIN =
      "SELECT /*+ MERGE(k) */ input.* FROM input JOIN range(0, 97) k ON pmod(hash(row_id), 97) ="
          + " k.id";

  private final Path folder;
  private final int days;
  private final Random random;
  private int executorsKilled;
  private int driversKilled;

  private Night(Path folder, int days, long seed) {
    this.folder = folder;
    this.days = days;
    this.random = new Random(seed);
  }

  /**
   * Takes the command that runs featuregen, a folder, a workload, days, rows for a day, kills of
   * the driver, and a seed.
   */
  public static void main(String[] arguments) throws Exception {
    Night night =
        new Night(
            Path.of(arguments[1]), Integer.parseInt(arguments[3]), Long.parseLong(arguments[6]));
    night.generate(Bench.workload(arguments[2]), Long.parseLong(arguments[4]));
    ProcessBuilder calm = night.backfill(arguments[0], "calm");
    calm.environment().put("FG_MASTER", "local[2]");
    night.require(
        calm.redirectOutput(ProcessBuilder.Redirect.DISCARD).start().waitFor() == 0,
        "the calm run failed");
    ProcessBuilder stormy =
        night.backfill(
            arguments[0],
            "stormy",
            "--sql",
            JOIN,
            "--output-files",
            "5",
            "--conf",
            "spark.sql.shuffle.partitions=3",
            "--conf",
            "spark.sql.adaptive.enabled=false");
    int driverKills = Integer.parseInt(arguments[5]);
    for (int attempt = 0; attempt <= driverKills; attempt++) {
      night.disturb(
          stormy.start(),
          attempt < driverKills
              ? 1 + night.random.nextInt(Math.max(1, 2 * night.days / (driverKills + 1) - 1))
              : -1);
    }
    night.compare();
  }

  private void generate(Workload workload, long rowsPerDay) throws IOException {
    FileUtils.deleteDirectory(folder.toFile());
    Files.writeString(Files.createDirectories(folder).resolve("fg.json"), workload.config());
    try (SparkSession spark =
        SparkSession.builder().master("local[2]").config("spark.ui.enabled", false).getOrCreate()) {
      workload
          .generate(spark, days * rowsPerDay)
          .withColumn("row_id", functions.monotonically_increasing_id())
          .withColumn(
              "dt",
              functions.expr(
                  "date_format(date_add(date'"
                      + FIRST_DAY
                      + "', int(row_id div 10 % "
                      + days
                      + ")), 'yyyyMMdd')"))
          .write()
          .partitionBy("dt")
          .parquet(folder.resolve("in").toString());
    }
  }

  private ProcessBuilder backfill(String fg, String output, String... more) {
    DateTimeFormatter day = DateTimeFormatter.BASIC_ISO_DATE;
    String range = "dt=" + day.format(FIRST_DAY) + ".." + day.format(FIRST_DAY.plusDays(days - 1));
    List<String> command =
        new ArrayList<>(
            List.of(
                fg,
                "run",
                "--config",
                "fg.json",
                "--input",
                "in",
                "--output",
                output,
                "--reserves",
                "row_id,label",
                "--partition",
                range,
                "--skip-done"));
    command.addAll(List.of(more));
    return new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
  }

  /**
   * Kills an executor in the first day that is computed and in some later ones, and the driver in
   * the day of this number.
   */
  private void disturb(Process driver, int fatalDay) throws IOException, InterruptedException {
    int day = 0;
    long dayStarted = System.nanoTime();
    long dayMillis = 4000;
    try (BufferedReader log = driver.inputReader(UTF_8)) {
      for (String line = log.readLine(); line != null; line = log.readLine()) {
        System.err.println(line);
        if (line.startsWith("Computing")) {
          dayMillis =
              ++day == 1
                  ? dayMillis
                  : Math.min(dayMillis, (System.nanoTime() - dayStarted) / 1_000_000);
          dayStarted = System.nanoTime();
          if (day == 1 || day == fatalDay || random.nextInt(4) == 0) {
            Thread.sleep(random.nextLong(dayMillis));
            kill(driver, day == fatalDay);
          }
          if (day == fatalDay) {
            return;
          }
        }
      }
    }
    require(driver.waitFor() == 0, "a run whose driver lived has failed");
  }

  private void kill(Process driver, boolean all) throws InterruptedException {
    List<ProcessHandle> executors = driver.descendants().toList();
    if (all) {
      driver.destroyForcibly().waitFor();
      executors.forEach(ProcessHandle::destroyForcibly);
      driversKilled++;
    } else if (!executors.isEmpty()) {
      List<ProcessHandle> own = driver.children().toList();
      own.get(random.nextInt(own.size())).destroyForcibly();
      executorsKilled++;
    }
  }

  private void compare() throws IOException, SQLException {
    List<String> calm = rowHashes("calm");
    require(calm.equals(rowHashes("stormy")), "the rows differ from those of the calm run");
    require(calm.size() == reportedRows(), "the reports count other rows than there are");
    System.out.println(
        "The same "
            + calm.size()
            + " rows in "
            + days
            + " days, after "
            + executorsKilled
            + " executors and "
            + driversKilled
            + " drivers were killed.");
  }

  private long reportedRows() throws IOException {
    long rows = 0;
    for (File day : folder.resolve("stormy").toFile().listFiles()) {
      require(day.getName().startsWith("dt="), day + " is left over");
      rows +=
          new ObjectMapper()
              .readTree(new File(day, "_fg_report.json"))
              .path("run")
              .path("rows_out")
              .asLong();
    }
    return rows;
  }

  private List<String> rowHashes(String output) throws SQLException {
    try (var connection = DuckDb.connect();
        var query =
            connection.prepareStatement(
                "SELECT dt || ' ' || row_id || ' ' || hash(t) FROM read_parquet(?) t ORDER BY 1")) {
      query.setString(1, folder.resolve(output) + "/*/*.parquet");
      List<String> hashes = new ArrayList<>();
      for (var result = query.executeQuery(); result.next(); ) {
        hashes.add(result.getString(1));
      }
      return hashes;
    }
  }

  private void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalStateException("In " + folder + ", " + otherwise);
    }
  }
}
