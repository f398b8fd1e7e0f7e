package io.featuregen.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.core.testing.Fg;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * The script's own work. Its spark-submit runs local jobs, and prints what it would send to YARN.
 */
class SubmitEmrIT extends ProcessTest {
  @BeforeEach
  void installSparkSubmit() {
    write("spark/conf/spark-defaults.conf", "spark.yarn.queue nightly");
    write(
            "spark/bin/spark-submit",
            """
            #!/usr/bin/env bash
            [[ $2 != local ]] || exec scripts/fg "${@:8}"
            printf '[%s]' "$@"
            while (($# > 0)); do
              [[ $1 != --properties-file ]] || { stat -c %a "$2" && cat "$2"; } > sent.properties
              shift
            done
            """)
        .toFile()
        .setExecutable(true);
    environment.put("SPARK_HOME", folder.resolve("spark").toString());
    environment.put("SPARK_CONF_DIR", "");
    environment.put("FG_JAR", "job.jar");
    environment.put("ALIBABA_CLOUD_ACCESS_KEY_ID", "the-id");
    environment.put("ALIBABA_CLOUD_ACCESS_KEY_SECRET", "the-secret");
  }

  @Test
  void clusterModeShipsTheFilesAndKeepsTheKeyOutOfArguments() throws Exception {
    write("my conf/lists/words.txt", "a\n");
    write(
        "my conf/fg.json",
        Fg.json(
            "{features: [{feature_name: 'f', feature_type: 'id_feature', expression: 'item:f',"
                + " vocab_file: 'lists/words.txt'}]}"));
    assertThat(
            shell(
                    "scripts/submit-emr --files=own.txt run --config 'my conf/fg.json' --input"
                        + " odps://p/t --output '$(x) y'")
                .succeeds()
                .out())
        .startsWith("[--deploy-mode][cluster][--master][yarn]")
        .contains("[--files][own.txt,my conf/fg.json,my conf/lists/words.txt]")
        .endsWith("[job.jar][run][--config][fg.json][--input][odps://p/t][--output][$(x) y]")
        .doesNotContain("the-id", "the-secret");
    assertThat(read("sent.properties"))
        .startsWith("600\nspark.yarn.queue nightly\n")
        .contains("spark.hadoop.odps.access.key=the-secret\n");
  }

  @Test
  void clientModePassesTheArgumentsOn() throws Exception {
    assertThat(
            shell("scripts/submit-emr --deploy-mode client --queue run run --config a/fg.json")
                .succeeds()
                .out())
        .startsWith("[--deploy-mode][client]")
        .contains("[--queue][run]")
        .endsWith("[job.jar][run][--config][a/fg.json]")
        .doesNotContain("--files");
  }
}
