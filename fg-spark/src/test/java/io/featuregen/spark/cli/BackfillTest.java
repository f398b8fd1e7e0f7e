package io.featuregen.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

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

  private static long written(Outcome outcome) {
    return outcome.succeeds().out().lines().filter(line -> line.startsWith("Wrote")).count();
  }
}
