package io.featuregen.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.core.testing.Fg;
import io.featuregen.spark.testing.Hook;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BackfillTest extends CommandTest {
  private static final String DAYS = "--partition dt=20260130..20260201";

  @BeforeEach
  void writeThreeDays() {
    config("", PRICE);
    write("in/dt=20260130/a.csv", "price\n30\n");
    write("in/dt=20260131/a.csv", "price\n31\n");
    write("in/dt=20260201/a.csv", "price\n1\n");
  }

  @Test
  void publishesEachDayWithItsReport() {
    assertThat(run(DAYS).succeeds().out().lines().filter(line -> line.startsWith("Wrote")))
        .hasSize(3);
    assertThat(list("out")).containsExactly("dt=20260130", "dt=20260131", "dt=20260201");
    assertThat(rows("out/dt=20260131")).containsExactly("{'p':31.0}");
    assertThat(list("out/dt=20260201")).contains("_fg_report.json");
  }

  @Test
  void takesDatesWithHyphensAndAColumnAsTheKey() {
    write("flat.csv", "dt,price\n2026-02-28,28\n2026-03-01,1\n");
    fg("run --config @fg.json --input @flat.csv --output @out --partition"
            + " dt=2026-02-28..2026-03-01")
        .succeeds();
    assertThat(rows("out/dt=2026-03-01")).containsExactly("{'p':1.0}");
  }

  @Test
  void namesMissingDaysBeforeWriting() {
    run("--partition dt=20260129..20260202")
        .fails("dt=20260129, dt=20260202", "Nothing was written");
    run("--partition dt=20260201..20260130").fails("20260201");
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void badDayDoesNotStopTheOthers() {
    write("in/dt=20260131/a.csv", "price\ncheap\n");
    Outcome outcome = run(DAYS).fails("1 of 3 days failed", "dt=20260131", "'cheap'");
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.out().lines()).hasSize(3);
    assertThat(list("out")).containsExactly("dt=20260130", "dt=20260201");
  }

  @Test
  void skipsOnlyWhatIsUnchanged() {
    run(DAYS).succeeds();
    String kept = part("out/dt=20260130");
    assertThat(written(run(DAYS + " --skip-done"))).isZero();
    write("in/dt=20260131/b.csv", "price\n32\n");
    write("in/dt=20260201/a.csv", "price\n100\n");
    assertThat(written(run(DAYS + " --skip-done"))).isEqualTo(2);
    assertThat(part("out/dt=20260130")).isEqualTo(kept);
    assertThat(rows("out/dt=20260131")).hasSize(2);
    assertThat(written(run(DAYS + " --skip-done --hash farm"))).isEqualTo(3);
    config("'price'", PRICE);
    assertThat(written(run(DAYS + " --skip-done --hash farm"))).isEqualTo(3);
  }

  @Test
  void warnsOfSiblingsWithAnotherHashOrSchema() {
    run("--partition dt=20260130").succeeds();
    assertThat(run("--partition dt=20260131").succeeds().err()).doesNotContain("another");
    assertThat(run("--partition dt=20260201 --hash farm --reserves price").succeeds().err())
        .contains("another hash", "another schema");
  }

  @Test
  void laterRunWinsOverABackfillThatReachesItsDayAfterwards() {
    config("", PRICE + "," + Hook.FEATURE);
    write("later.csv", "price\n7\n");
    write("later.json", Fg.config(PRICE));
    // The later run needs a core of its own, and a thread that belongs to no task.
    Hook.once(
        () ->
            CompletableFuture.runAsync(
                    () ->
                        fg("run --config @later.json --input @later.csv --output @out --overwrite"
                                + " --partition dt=20260201")
                            .succeeds())
                .join());
    run(DAYS + " --overwrite").fails("1 of 3 days failed", "Another run has started");
    assertThat(rows("out/dt=20260201")).containsExactly("{'p':7.0}");
    assertThat(list("out")).containsExactly("dt=20260130", "dt=20260131", "dt=20260201");
  }

  @ParameterizedTest
  @ValueSource(strings = {"@in", "table:hourly"})
  void dayOrHourSelectsAllItsTimestamps(String input) {
    writeParquet(
        "in",
        "SELECT id price, timestamp'2026-01-31 00:30:00' + make_interval(0, 0, 0, 0, id) t FROM"
            + " range(-1, 26)");
    sql("DROP TABLE IF EXISTS hourly");
    sql("CREATE TABLE hourly USING parquet LOCATION '" + folder + "/in'");
    String command = "run --config @fg.json --input " + input + " --output @out --partition t=";
    assertThat(fg(command + "20260131 --reserves t").succeeds().err()).contains("lose their time");
    assertThat(rows("out/t=20260131")).hasSize(24).contains("{'p':0.0}", "{'p':23.0}");
    fg(command + "2026013123..2026020100").succeeds();
    assertThat(rows("out/t=2026013123")).containsExactly("{'p':23.0}");
    assertThat(rows("out/t=2026020100")).containsExactly("{'p':24.0}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1..3",
        "00..23",
        "20260130..",
        "2026013000..20260131",
        "2026013022..2026013024",
        "20260130...20260131",
        "a..b"
      })
  void refusesAnyOtherRange(String range) {
    run("--partition dt=" + range).fails("A range in --partition", range);
  }

  @Test
  void queryMustSelectTheDay() {
    String table = "csv.`" + folder + "/in`";
    String query = "SELECT 1 price FROM " + table;
    run(DAYS + " --sql", query + " WHERE dt = '20260130'").fails("does not read the view 'input'");
    run("--partition dt=20260130 --sql", query).fails("every 'dt'", "FROM input");
    assertThat(folder.resolve("out")).doesNotExist();
    run("--partition dt=20260130 --sql", query + " WHERE dt = '20260130'").succeeds();
  }

  @Test
  void warnsOfAnInputThatIsStillBeingWritten() {
    String warning = "may still be writing";
    assertThat(run("--partition dt=20260131").succeeds().err()).doesNotContain(warning);
    write("in/dt=20260130/_SUCCESS", "");
    assertThat(run("--overwrite --partition dt=20260131").succeeds().err())
        .contains(warning, "no _SUCCESS");
    write("in/dt=20260130/_temporary/0/a.csv", "price\n1\n");
    assertThat(run("--partition dt=20260130").succeeds().err()).contains(warning, "_temporary");
  }

  private static long written(Outcome outcome) {
    return outcome.succeeds().out().lines().filter(line -> line.startsWith("Wrote")).count();
  }
}
