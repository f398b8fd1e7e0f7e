package io.featuregen.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.spark.testing.Stall;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class KilledProcessIT extends ProcessTest {
  private static final String RUN =
      "run --config fg.json --input in --output out --overwrite --batch-size 100 --hash farm"
          + " --on-bad-value quarantine --split-size 0.05";
  private static final String FEATURES =
      PRICE
          + ", {feature_name: 'word', feature_type: 'id_feature', expression: 'item:word',"
          + " vocab_file: 'words.txt'}, {feature_name: 'hashed', feature_type: '%s', expression:"
          + " %s, hash_bucket_size: 1000000, value_dimension: 1}";

  private List<String> expected;

  @BeforeEach
  void runUndisturbed() throws IOException {
    write("words.txt", "w1\nw2\nw3\n");
    writeParquet(
        "in",
        "SELECT id, concat('w', id) word, if(id % 100 = 0, 'bad', string(id)) price FROM"
            + " range(0, 8000, 1, 4)");
    config("'id'", FEATURES.formatted("id_feature", "'item:word'"));
    run("--hash farm --on-bad-value quarantine").succeeds();
    expected = rows("out");

    config(
        "'id'",
        FEATURES.formatted(
            "custom_feature",
            "['item:word'], operator_name: 'Stall', marker: '" + folder.resolve("stalled") + "'"));
    Stall.writeJar(folder.resolve("stall.jar"));
  }

  @Test
  void executorDiesAndTheOutputIsThatOfALocalRun() throws Exception {

    Process driver =
        start(
            "mkdir events; source scripts/lib.sh; use_local_cluster \"$PWD/spark\" 1024; scripts/fg"
                + " "
                + RUN
                + " --jars stall.jar --conf spark.eventLog.enabled=true --conf"
                + " spark.eventLog.dir=events --conf spark.scheduler.minRegisteredResourcesRatio=1"
                + " --conf spark.cores.max=2");
    killTheStalledProcess(driver);
    assertThat(finish(driver).succeeds().out()).startsWith("Wrote 7,920 rows (80 rejected)");

    assertThat(shell("grep SparkListenerTaskEnd events/*").out())
        .contains("\"Executor ID\":\"0\"", "\"Executor ID\":\"1\"", "ExecutorLostFailure");
    assertThat(rows("out")).isEqualTo(expected);
    assertThat(rows("out/_fg_rejected")).hasSize(80).doesNotHaveDuplicates();
  }

  @Test
  void driverDiesAndTheNextRunClearsUp() throws Exception {
    Process driver = start("scripts/fg " + RUN + " --jars stall.jar");
    killTheStalledProcess(driver);
    assertThat(finish(driver).status()).isNotZero();
    assertThat(rows("out")).isEqualTo(expected);
    assertThat(list("")).anyMatch(name -> name.startsWith(".out.fg-new-"));

    config("'id'", PRICE);
    run("--overwrite --on-bad-value default").succeeds();
    assertThat(list("")).noneMatch(name -> name.startsWith(".out."));
  }

  @Test
  void backfillSurvivesKilledExecutorsAndDrivers() throws Exception {
    environment.put("FG_TEST_CLASSPATH", System.getProperty("java.class.path"));
    assertThat(shell("scripts/night criteo 3 2000 1 7").succeeds().out())
        .startsWith("The same 6000 rows in 3 days")
        .contains("1 drivers");
  }

  private void killTheStalledProcess(Process driver) throws IOException, InterruptedException {
    while (!Files.exists(folder.resolve("stalled")) || !read("stalled").endsWith("\n")) {
      assertThat(driver.isAlive()).as(read("stderr")).isTrue();
      Thread.sleep(100);
    }
    ProcessHandle.of(Long.parseLong(read("stalled").strip())).orElseThrow().destroyForcibly();
  }
}
