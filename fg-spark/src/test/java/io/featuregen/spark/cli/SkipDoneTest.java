package io.featuregen.spark.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.spark.testing.Hook;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * {@code --skip-done} skips only what it can prove done, and replaces only what it can prove ours.
 */
class SkipDoneTest extends CommandTest {
  private static final String SKIPPED = "which is up to date";

  @BeforeAll
  static void createDatabase() {
    sql("CREATE DATABASE done");
  }

  @BeforeEach
  void writeTwoDays() {
    config("", PRICE);
    writeParquet("in/dt=20260101", "SELECT 1 price");
    writeParquet("in/dt=20260102", "SELECT 2 price");
  }

  @Test
  void fileThatArrivesDuringABackfillIsReadByTheNextRun() {
    config("", PRICE + "," + Hook.FEATURE);
    createTableOverInput("done.late");
    writeParquet("more", "SELECT 3 price");
    Hook.once(
        () ->
            assertThat(
                    folder
                        .resolve(part("more"))
                        .toFile()
                        .renameTo(folder.resolve("in/dt=20260102/late.parquet").toFile()))
                .isTrue());
    String command =
        "run --config @fg.json --input table:done.late --output @out --skip-done --partition"
            + " dt=20260101..20260102";
    fg(command).succeeds();
    assertThat(fg(command).succeeds().out()).containsOnlyOnce(SKIPPED);
    assertThat(rows("out/dt=20260102")).hasSize(2);
  }

  @Test
  void changedViewOrAddedPartitionIsRunAgain() {
    sql(
        "CREATE TABLE done.parts (price INT, dt STRING) USING parquet PARTITIONED BY (dt) LOCATION"
            + " '"
            + folder
            + "/in'");
    sql("ALTER TABLE done.parts ADD PARTITION (dt='20260101')");
    sql("CREATE VIEW done.priced AS SELECT price FROM done.parts");
    String command = "run --config @fg.json --input table:done.priced --output @out --skip-done";
    assertRunsOnce(command);
    sql("ALTER TABLE done.parts ADD PARTITION (dt='20260102')");
    assertRunsOnce(command);
    sql("ALTER VIEW done.priced AS SELECT price * 10 price FROM done.parts");
    assertRunsOnce(command);
    assertThat(rows("out")).containsExactly("{'p':10.0}", "{'p':20.0}");
    assertRunsOnce(command + " --conf spark.sql.session.timeZone=Asia/Shanghai");
  }

  @ParameterizedTest
  @ValueSource(strings = {"delta", "iceberg"})
  void tableWithALogIsSkippedUntilItsDayChanges(String format) {
    String table = (format.equals("delta") ? "" : "lake.") + "done." + format;
    sql(
        "CREATE TABLE "
            + table
            + " (price INT, dt STRING) USING "
            + format
            + " PARTITIONED BY (dt)");
    sql("INSERT INTO " + table + " VALUES (1, '1'), (5, '1')");
    String command =
        "run --config @fg.json --input table:"
            + table
            + " --output @out --skip-done --partition dt=1";
    fg(command).succeeds();
    sql("INSERT INTO " + table + " VALUES (2, '2')");
    assertThat(fg(command).succeeds().out()).contains(SKIPPED);
    sql("DELETE FROM " + table + " WHERE price = 5");
    fg(command).succeeds();
    assertThat(rows("out/dt=1")).containsExactly("{'p':1.0}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "rand() price|rand()",
        "unix_micros(now()) price|has changed",
        "reflect('java.lang.Math', 'abs', price) price|reflect()"
      })
  void queryThatMayGiveOtherRowsIsNeverSkipped(String column, String reason) {
    String query = "SELECT " + column + " FROM input";
    run("--skip-done --sql", query).succeeds();
    assertThat(run("--skip-done --sql", query).succeeds().err()).contains(reason, "Computing");
  }

  @Test
  void queryIsSkippedUntilOneOfItsTablesChanges() {
    writeParquet("rates", "SELECT 1 price, array(2) rates");
    String query =
        "SELECT aggregate(rates, price, (sum, rate) -> sum * rate) price FROM input JOIN parquet.`"
            + folder
            + "/rates` USING (price) WHERE price IN (SELECT max(id) FROM range(2))";
    run("--skip-done --sql", query).succeeds();
    assertThat(run("--skip-done --sql", query).succeeds().out()).contains(SKIPPED);
    writeParquet("rates", "SELECT 1 price, array(3) rates");
    run("--skip-done --sql", query).succeeds();
    assertThat(rows("out")).containsExactly("{'p':3.0}");
  }

  @Test
  void changedPlugInJarIsRunAgain() throws IOException {
    config("", PRICE + "," + Hook.FEATURE);
    Thread thread = Thread.currentThread();
    ClassLoader usual = thread.getContextClassLoader();
    for (String version : List.of("1", "2")) {
      try (JarOutputStream jar =
          new JarOutputStream(Files.newOutputStream(folder.resolve("rules.jar")))) {
        jar.putNextEntry(new JarEntry("rules.txt"));
        jar.write(version.getBytes(UTF_8));
      }
      try (URLClassLoader loader =
          new URLClassLoader(new URL[] {folder.resolve("rules.jar").toUri().toURL()}, usual)) {
        thread.setContextClassLoader(loader);
        assertRunsOnce("run --config @fg.json --input @in --output @out --skip-done");
      } finally {
        thread.setContextClassLoader(usual);
      }
    }
  }

  @Test
  void missingPartFileIsWrittenAgainButAForeignOneIsKept() throws IOException {
    String command =
        "run --config @fg.json --input @in --output @out --skip-done --partition dt=20260101";
    assertRunsOnce(command);
    Files.delete(folder.resolve(part("out/dt=20260101")));
    assertRunsOnce(command);
    sql("SELECT 9F p").write().mode("append").parquet(folder + "/out/dt=20260101");
    fg(command).fails("no longer holds what", "--overwrite");
    assertThat(rows("out/dt=20260101")).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"USING parquet", "STORED AS PARQUET", "USING delta"})
  void reportSpeaksOnlyOfItsOwnTargetAndRows(String storage) {
    String table = "done.target" + storage.length();
    for (String name : List.of(table, table + "_live")) {
      sql("CREATE TABLE " + name + " (p FLOAT, dt STRING) " + storage + " PARTITIONED BY (dt)");
      sql("INSERT INTO " + name + " VALUES (9, '20260102')");
    }
    String command =
        "run --config @fg.json --input @in --skip-done --report @reports --output table:" + table;
    assertRunsOnce(command + " --partition dt=20260101");
    fg(command + " --partition dt=20260102").fails("already holds rows");
    fg("run --config @fg.json --input @in --overwrite --no-bucketize --partition dt=20260101"
            + " --output table:"
            + table)
        .succeeds();
    fg(command + " --partition dt=20260101").fails("no longer holds what", "already holds rows");
    fg(command + " --partition dt=20260102 --overwrite").succeeds();
    fg(command + "_live --partition dt=20260102").fails("already holds rows");
  }

  @Test
  void runThatDiedBeforeItsReportIsKnownByItsDraft() throws IOException {
    String command =
        "run --config @fg.json --input @in --output @out --skip-done --report @reports";
    fg(command).succeeds();
    Files.move(
        folder.resolve("reports/_fg_report.json"),
        folder.resolve("reports/._fg_report.json.fg-new"));
    assertThat(fg(command).succeeds().out()).contains(SKIPPED);
    assertThat(list("reports")).containsExactly("_fg_report.html", "_fg_report.json");
  }

  @Test
  void skippedDayLosesItsLeftovers() {
    run("--partition dt=20260101").succeeds();
    write("out/.dt=20260101.fg-old/part-00000.parquet", "old");
    write("out/.dt=20260101.fg-new-1/claim", "");
    assertThat(run("--partition dt=20260101 --skip-done").succeeds().out()).contains(SKIPPED);
    assertThat(list("out")).containsExactly("dt=20260101");
  }

  @Test
  void dayThatWasSetAsideIsRefusedAsAnInput() throws IOException {
    createTableOverInput("done.aside");
    Files.move(folder.resolve("in/dt=20260102"), folder.resolve("in/.dt=20260102.fg-old"));
    String command = "run --config @fg.json --output @out --overwrite --input ";
    for (String input :
        List.of(
            "@in",
            "@in/dt=*",
            "@in/*/*.parquet",
            "@in/dt=20260102",
            "table:done.aside",
            "table:done.aside --partition dt=20260102")) {
      fg(command + input).fails("has not finished publishing", "dt=20260102");
    }
    fg(command + "@in --partition dt=20260101").succeeds();
  }

  private void createTableOverInput(String name) {
    sql(
        "CREATE TABLE "
            + name
            + " (price INT, dt STRING) USING parquet PARTITIONED BY (dt) LOCATION '"
            + folder
            + "/in'");
    sql("MSCK REPAIR TABLE " + name);
  }

  private void assertRunsOnce(String command) {
    assertThat(fg(command).succeeds().out()).startsWith("Wrote");
    Outcome again = fg(command).succeeds();
    assertThat(again.out()).as(again.err()).contains(SKIPPED);
  }
}
