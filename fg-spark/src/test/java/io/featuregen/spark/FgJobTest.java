package io.featuregen.spark;

import static io.featuregen.spark.testing.SharedSpark.spark;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.error.BadValueException;
import io.featuregen.core.error.FgException;
import io.featuregen.core.testing.Fg;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.testing.SharedSpark;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(SharedSpark.class)
class FgJobTest {
  private static final FgHandler PRICE =
      Fg.handler(
          "{feature_name: 'p', feature_type: 'raw_feature', expression: 'item:price',"
              + " default_value: '-1'}");

  @TempDir Path folder;

  @Test
  void countsAndPublishesWithoutATrace() {
    SparkSession spark = SharedSpark.sparkWith();
    // Delta's extension sets some settings when it is first used.
    spark.range(1).count();
    Object settings = spark.conf().getAll();
    int cached = spark.sparkContext().getPersistentRDDs().size();
    PrintStream out = System.out;
    PrintStream err = System.err;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    FgJobResult result;
    try {
      System.setOut(new PrintStream(printed));
      System.setErr(new PrintStream(printed));
      result =
          job(spark)
              .option("on-bad-value", "quarantine")
              .option("debug", true)
              .option("split-size", 1)
              .run();
    } finally {
      System.setOut(out);
      System.setErr(err);
    }
    assertThat(List.of(result.rowsIn(), result.rowsOut(), result.rowsRejected()))
        .containsExactly(10L, 9L, 1L);
    assertThat(result.warnings()).singleElement().asString().contains("1 bad row went to");
    assertThat(SharedSpark.parquet(folder.resolve("out"))).hasSize(9);
    assertThat(folder.resolve("out/_fg_report.html")).exists();
    assertThat(printed.toString()).isEmpty();
    assertThat(spark.conf().getAll()).isEqualTo(settings);
    assertThat(spark.sparkContext().getPersistentRDDs().size()).isEqualTo(cached);
    assertThat(spark.sparkContext().getLocalProperty("spark.sql.files.maxPartitionBytes")).isNull();
  }

  @Test
  void mistakesNameOptionsAsAProgramWritesThem() {
    assertThatThrownBy(job(spark())::run)
        .isInstanceOf(BadValueException.class)
        .hasMessageContaining("option(\"on-bad-value\", \"quarantine\")")
        .hasMessageNotContaining("--");
    job(spark()).option("on_bad_value", "default").run();
    assertThatThrownBy(job(spark())::run)
        .isInstanceOf(FgException.class)
        .hasMessageEndingWith("Pass option(\"overwrite\", true) to replace it.");
    assertThatThrownBy(() -> job(spark()).option("overwite", true))
        .hasMessageContaining("Did you mean option(\"overwrite\", true)?");
    assertThatThrownBy(() -> job(spark()).option("hash", "md5"))
        .hasMessage("option(\"hash\") takes std or farm; not 'md5'.");
    assertThatThrownBy(FgJob.create(spark()).config(PRICE)::run)
        .hasMessage("Pass option(\"output\").");
  }

  @Test
  void outputMayNotReplaceWhatADatasetReads() {
    String path = folder.resolve("out").toString();
    spark().range(3).selectExpr("id price").write().parquet(path);
    Dataset<Row> joined =
        spark().range(3).toDF("price").where("price IN (SELECT price FROM parquet.`" + path + "`)");
    assertThatThrownBy(job(spark()).input(joined).option("overwrite", true)::run)
        .hasMessageContaining("is or holds the input");
  }

  @Test
  void handlersOptionsHoldUnlessOthersAreGiven() {
    FgHandler lenient =
        FgHandler.parse(
            PRICE.json(), FgOptions.defaults().withOnBadValue(FgOptions.OnBadValue.DEFAULT));
    assertThat(job(spark()).config(lenient).run().rowsOut()).isEqualTo(10);
    assertThatThrownBy(
            job(spark()).config(lenient).option("overwrite", true).option("on-bad-value", "fail")
                ::run)
        .hasMessageContaining("'x' is not a number");
  }

  @Test
  void referenceListsEachOptionAsItIsDeclared() throws IOException {
    List<String> rows = new ArrayList<>();
    Options.OF_RUN.forEach(
        option ->
            rows.add(
                "| `"
                    + (option.flag() + " " + option.label()).strip().replace("|", "\\|")
                    + "` | "
                    + option
                        .help()
                        .replace("\\", "\\\\")
                        .replace("<", "&lt;")
                        .replace("_", "\\_")
                        .replace("*", "\\*")
                    + " |"));
    Files.write(Path.of("target/options.md"), rows);
    assertThat(Files.readAllLines(Path.of("../docs/options.md")))
        .as("fg-spark/target/options.md has the rows")
        .filteredOn(line -> line.startsWith("| `--"))
        .isEqualTo(rows);
  }

  private FgJob job(SparkSession spark) {
    return FgJob.create(spark)
        .config(PRICE)
        .input(spark.range(10).selectExpr("if(id = 3, 'x', string(id)) price"))
        .output(folder.resolve("out").toString());
  }
}
