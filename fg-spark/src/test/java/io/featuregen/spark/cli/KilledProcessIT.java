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
    shell(
            """
            mkdir -p spark/jars events && touch spark/RELEASE
            source scripts/lib.sh
            IFS=: read -ra jars <<< "$(spark_classpath "$(pom_value spark.version)" sql)"
            ln -sf "${jars[@]}" spark/jars
            """)
        .succeeds();
    environment.put("SPARK_HOME", folder.resolve("spark").toString());
    environment.put("SPARK_SCALA_VERSION", "2.12");
    environment.put("SPARK_LOCAL_HOSTNAME", "127.0.0.1");
    environment.put("FG_MASTER", "local-cluster[2,1,1024]");

    Process driver =
        start(
            "scripts/fg "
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

  private void killTheStalledProcess(Process driver) throws IOException, InterruptedException {
    while (!Files.exists(folder.resolve("stalled")) || !read("stalled").endsWith("\n")) {
      assertThat(driver.isAlive()).as(read("stderr")).isTrue();
      Thread.sleep(100);
    }
    ProcessHandle.of(Long.parseLong(read("stalled").strip())).orElseThrow().destroyForcibly();
  }
}
