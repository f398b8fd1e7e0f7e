package io.featuregen.spark.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.spark.testing.LoopbackMaxCompute;
import java.io.DataInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** The job jar on Spark's own jars, without the test class path. */
class JobJarIT extends ProcessTest {
  private static final int JAVA_8 = 52;

  @Test
  void isSmallJava8AndRelocated() throws Exception {
    Path file = Path.of(shell("source scripts/lib.sh; job_jar").succeeds().out().strip());
    assertThat(Files.size(file)).isLessThan(50_000_000);
    try (JarFile jar = new JarFile(file.toFile())) {
      assertThat(jar.stream().map(JarEntry::getName))
          .contains("META-INF/NOTICE", "META-INF/THIRD-PARTY.txt", "featuregen/py.typed");
      List<JarEntry> classes =
          jar.stream().filter(entry -> entry.getName().endsWith(".class")).toList();
      assertThat(classes)
          .isNotEmpty()
          .extracting(JarEntry::getName)
          .allMatch(name -> name.matches("(io/featuregen|ai/djl|com/sun/jna|org/jspecify)/.*"));
      for (JarEntry entry : classes) {
        try (DataInputStream header = new DataInputStream(jar.getInputStream(entry))) {
          assertThat((short) header.readLong())
              .as(entry.getName())
              .isLessThanOrEqualTo((short) JAVA_8);
        }
      }
    }
  }

  @Test
  void noticesNameExactlyThePackagesOfTheJar() throws Exception {
    try (JarFile jar =
        new JarFile(shell("source scripts/lib.sh; job_jar").succeeds().out().strip())) {
      String notices =
          new String(
              jar.getInputStream(jar.getEntry("META-INF/THIRD-PARTY.txt")).readAllBytes(), UTF_8);
      List<String> named =
          Pattern.compile("\\[([\\w.]+)]")
              .matcher(notices)
              .results()
              .map(name -> name.group(1).replace('.', '/') + "/")
              .toList();
      assertThat(
              jar.stream()
                  .map(entry -> entry.getName().replace("io/featuregen/shaded/", ""))
                  .filter(name -> name.endsWith(".class") && !name.startsWith("io/featuregen/"))
                  .map(name -> named.stream().filter(name::startsWith).findFirst().orElse(name))
                  .distinct())
          .containsExactlyInAnyOrderElementsOf(named);
    }
  }

  @Test
  void gatewayArchiveNeedsOnlySparkSubmit() throws Exception {
    String script =
        """
        source scripts/lib.sh
        tar xzf "fg-spark/target/featuregen-$(pom_value version).tar.gz"
        mv featuregen-* 'the gateway'
        mkdir -p spark/bin
        cat > spark/bin/spark-submit <<END
        #!/bin/bash
        eval "options=(\\$SPARK_SUBMIT_OPTS)"
        exec java "@$root/conf/jvm.options" "\\${options[@]}" -cp "$(spark_classpath "$(pom_value spark.version)" sql)" org.apache.spark.deploy.SparkSubmit "\\$@"
        END
        chmod +x spark/bin/spark-submit
        export SPARK_HOME=$PWD/spark
        cd 'the gateway'
        scripts/fg init --input conf/shop/samples.csv --output draft.json
        """;
    Outcome outcome = shell(script).succeeds();
    assertThat(outcome.out()).contains("Next: scripts/fg fit");
    assertThat(outcome.err()).doesNotContain("INFO", "Building");
    assertThat(list("the gateway")).contains("THIRD-PARTY.txt", "conf", "docs", "lib", "scripts");
  }

  @Test
  void readmesFirstCommandWorksTwice() throws Exception {
    String command = blocks("README.md", "sh").get(1);
    shell(command).succeeds();
    Outcome again = shell(command).succeeds();
    assertThat(again.out()).startsWith("Wrote 200 rows with 10 features");
    assertThat(again.err()).contains("city_brand").doesNotContain("INFO", "WARN");
    assertThat(rows("out/shop")).hasSize(200);
  }

  @Test
  void readmesLibraryExampleWorks() throws Exception {
    write("Example.java", blocks("README.md", "java").get(0));
    String script =
        """
        source scripts/lib.sh
        classpath=$(spark_classpath "$(pom_value spark.version)" sql):$(job_jar)
        exec_spark_java -Dspark.ui.enabled=false -cp "$classpath" Example.java
        """;
    assertThat(shell(script).succeeds().out()).startsWith("{price=[0, 1, 2]}").contains("200 rows");
  }

  @Test
  void mistakeEndsTheProcessWithoutStackTrace() throws Exception {
    assertThat(shell("scripts/fg check --config absent.json").fails("absent.json").status())
        .isEqualTo(1);
    shell("scripts/fg run").fails("See 'scripts/fg run --help'");
  }

  @Test
  void plugInOfTheDocsWorksInsideASequence() throws Exception {
    write("Initials.java", blocks("docs/plug-ins.md", "java").get(0));
    assertThat(shell(String.join("", blocks("docs/plug-ins.md", "sh"))).succeeds().out())
        .containsPattern("city_code +Sha");

    config(
        "",
        "{sequence_name: 's', features: [{feature_name: 'f', feature_type: 'custom_feature',"
            + " operator_name: 'Initials', expression: ['item:brand'], length: 2, value_dimension:"
            + " 1}]}");
    writeParquet("in", "SELECT 'Acme;Bolt' s__brand");
    shell("scripts/fg run --jars out/initials.jar --config fg.json --input in --output steps")
        .succeeds();
    assertThat(rows("steps")).containsExactly("{'s__f':['Ac','Bo']}");
  }

  /** One run for all that relocating a library could break. */
  @Test
  void bundledLibrariesWorkAndTheKeyStaysSecret() throws Exception {
    config(
        "'id'",
        String.join(
            ", ",
            "{feature_name: 'simple', feature_type: 'text_normalizer', expression: 'item:title'}",
            "{feature_name: 'masked', feature_type: 'regex_replace_feature', expression:"
                + " 'item:title', regex_pattern: '[a-z]+', replacement: '_', value_dimension: 1}",
            "{feature_name: 'tokens', feature_type: 'tokenize_feature', expression: 'item:title',"
                + " vocab_file: 'conf/shop/tokenizer.json'}",
            PRICE));
    writeParquet("in", "SELECT id, '電腦 running shoes' title, '1.25e-30' price FROM range(10)");
    run("").succeeds();
    Files.createDirectory(folder.resolve("events"));
    environment.put("ALIBABA_CLOUD_ACCESS_KEY_ID", LoopbackMaxCompute.ID);
    environment.put("ALIBABA_CLOUD_ACCESS_KEY_SECRET", LoopbackMaxCompute.SECRET);
    write("secret.properties", "spark.hadoop.odps.access.key=" + LoopbackMaxCompute.SECRET);
    try (LoopbackMaxCompute server = new LoopbackMaxCompute()) {
      String options =
          " --verbose --conf spark.eventLog.enabled=true --conf spark.eventLog.dir=events "
              + server.endpoints();
      Outcome written =
          shell(
                  "scripts/fg run --config fg.json --input in --output odps://p/t --report events"
                      + " --conf \"$(cat secret.properties)\""
                      + options)
              .succeeds();
      Outcome compared = shell("scripts/fg diff odps://p/t out --key id" + options).succeeds();
      assertThat(compared.out()).contains("The tables are the same: compared 10 rows");
      assertThat(written.err() + compared.err() + shell("cat events/*").out())
          .contains("SparkListenerEnvironmentUpdate", "rows_in")
          .doesNotContain(LoopbackMaxCompute.ID, LoopbackMaxCompute.SECRET);
    }
  }
}
