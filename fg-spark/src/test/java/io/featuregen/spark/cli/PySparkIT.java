package io.featuregen.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/** Needs a Python with PySpark and pyarrow, which FG_PYTHON names. CI has one. */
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
    assertThat(outcome.out()).contains("city_brand", "Ran 5 tests");
  }

  @Test
  void missingJarGetsAPlainMessage() throws Exception {
    write(
        "job.py",
        "import featuregen, pyspark.sql\n"
            + "pyspark.sql.SparkSession.builder.getOrCreate()\n"
            + "featuregen.schema('fg.json')\n");
    assertThat(shell(SUBMIT + "job.py").out())
        .contains("featuregen.FgError: Spark does not have featuregen's jar")
        .doesNotContain("py4j");
  }
}
