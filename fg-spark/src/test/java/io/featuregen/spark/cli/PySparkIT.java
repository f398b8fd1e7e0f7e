package io.featuregen.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/** Needs a Python with PySpark, pyarrow and PyTorch, which FG_PYTHON names. CI has one. */
@EnabledIfEnvironmentVariable(named = "FG_PYTHON", matches = ".+")
class PySparkIT extends ProcessTest {
  private static final String SUBMIT =
      """
      source scripts/lib.sh
      jar=$(job_jar)
      export PYSPARK_PYTHON=$FG_PYTHON SPARK_LOCAL_IP=127.0.0.1 PATH=$(dirname "$FG_PYTHON"):$PATH
      spark-submit --master 'local[2]' --conf spark.ui.enabled=false --py-files "$jar" \
      """;

  @Test
  void packageAndReadmesExampleWork() throws Exception {
    write("example.py", blocks("README.md", "python").get(0));
    write(
        "both.py",
        "import runpy\n"
            + "runpy.run_path('example.py')\n"
            + "runpy.run_path('fg-spark/src/test/python/test_featuregen.py',"
            + " run_name='__main__')\n");
    Outcome outcome = shell(SUBMIT + "--jars \"$jar\" both.py");
    assertThat(outcome.status()).as(outcome.out()).isZero();
    assertThat(outcome.out()).contains("city_brand", "Ran 15 tests");
  }

  @Test
  void missingJarGetsAPlainMessageAlsoAfterAddJar() throws Exception {
    write(
        "job.py",
        """
        import sys, featuregen, pyspark.sql
        spark = pyspark.sql.SparkSession.builder.getOrCreate()
        spark.sql(f"ADD JAR '{sys.argv[1]}'")
        featuregen.schema('fg.json')
        """);
    assertThat(shell(SUBMIT + "job.py \"$jar\"").out())
        .contains(
            "featuregen.FgError: Spark was started without featuregen's jar",
            "featuregen.configure(",
            "-all.jar.")
        .doesNotContain("py4j");
  }

  @Test
  void tutorialEndsWithATrainedModel() throws Exception {
    List<String> steps = blocks("docs/tutorial.md", "sh");
    String out =
        shell("python() { \"$FG_PYTHON\" \"$@\"; }\n" + String.join("", steps)).succeeds().out();
    List<Double> losses =
        Pattern.compile("loss ([\\d.]+)")
            .matcher(out)
            .results()
            .map(loss -> Double.valueOf(loss.group(1)))
            .toList();
    assertThat(losses.get(losses.size() - 1)).isLessThan(losses.get(0) - 0.1);
    assertThat(read("out/tutorial/fg.json")).contains("boundaries").doesNotContain("\"fit\"");
  }
}
