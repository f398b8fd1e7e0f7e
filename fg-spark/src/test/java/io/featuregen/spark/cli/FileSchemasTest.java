package io.featuregen.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.core.testing.Fg;
import io.featuregen.core.testing.Shared;
import io.featuregen.spark.testing.SharedSpark;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each file's own schema counts, and no declared type changes a value. */
class FileSchemasTest extends CommandTest {
  @BeforeEach
  void configure() {
    config("'n'", PRICE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "orc"})
  void typesAreWidenedOrNamed(String format) {
    save("a", format, "1L price, 1 n, 1 unused");
    save("b", format, "1.5D PRICE, 5000000000 n, 'x' unused");
    save("c", format, "3 n");
    assertThat(run("").succeeds().err()).containsPattern("in/c/part-.* lacks the column 'price'");
    assertThat(rows("out"))
        .containsExactly("{'n':1,'p':1.0}", "{'n':3,'p':-1.0}", "{'n':5000000000,'p':1.5}");
    run("--overwrite --reserves unused")
        .fails("Column 'unused' is int in", "/in/a/", "but string in");
    run("--overwrite --reserves unused --input-schema", "unused string").succeeds();
    save("d", format, "9007199254740993 price, 1 n");
    run("--overwrite").fails("/in/d/", "has '9007199254740993' in column 'price'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "orc", "csv", "json"})
  void declaredTypeNeverChangesAValue(String format) {
    save("a", format, "1 price, 70000 n, 1.5D half, 1e300D huge, 'abc' text");
    run("--input-schema", "label int").fails("--input-schema declares 'label', which the input");
    for (String declared :
        List.of(
            "n smallint",
            "n decimal(4,0)",
            "half int",
            "half decimal(9,0)",
            "huge float",
            "text boolean")) {
      run("--reserves n,half,huge,text --input-schema", declared)
          .fails("in column '" + declared.split(" ")[0] + "', which is of type");
    }
    assertThat(
            run("--allow-empty --on-bad-value default --input-schema", "n smallint")
                .succeeds()
                .out())
        .contains("1 rejected");
    run("--overwrite --reserves n,text --input-schema", "n double, text varchar(1)").succeeds();
    assertThat(rows("out")).containsExactly("{'n':70000.0,'text':'abc','p':1.0}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "orc", "csv", "json"})
  void namesThatDifferInCaseGoByTheExactMatch(String format) {
    SharedSpark.sparkWith("spark.sql.caseSensitive", "true")
        .sql("SELECT 1 price, 2 Price, 'x' n")
        .write()
        .option("header", true)
        .format(format)
        .save(folder + "/in");
    run("--on-bad-value quarantine").succeeds();
    assertThat(rows("out")).containsExactly("{'n':'x','p':1.0}");
    run("--overwrite --reserves PRICE").fails("matches several columns");
  }

  @Test
  void columnThatCannotBeReadMattersOnlyIfItIs() {
    config("'n'", Fg.feature("id_feature", "expression: 'item:c'"));
    pyarrow("unused-types", "--on-bad-value quarantine").succeeds();
    assertThat(rows("out")).hasSize(2);
    for (String column : List.of("t", "clock", "half")) {
      pyarrow("unused-types", "--reserves " + column)
          .fails("Column '" + column + "' of", "unused-types.parquet", "cannot read");
    }
  }

  @Test
  void columnOfNothingButNullsGivesTheDefault() {
    config("'c'", Fg.feature("lookup_feature", "map: 'user:c', key: 'item:n', default_value: '7'"));
    pyarrow("null-column", "").succeeds();
    assertThat(rows("out")).containsExactly("{'c':null,'f':7.0}", "{'c':null,'f':7.0}");
  }

  @ParameterizedTest
  @CsvSource({"INT96,INT96", "TIMESTAMP_MICROS,INT64"})
  void timestampsAreWrittenAsTheSessionSays(String setting, String stored) throws IOException {
    config("'t'", Fg.feature("id_feature", "expression: 'item:c'"));
    pyarrow("far-timestamp", "--conf spark.sql.parquet.outputTimestampType=" + setting).succeeds();
    try (ParquetFileReader reader =
        ParquetFileReader.open(
            HadoopInputFile.fromPath(
                new org.apache.hadoop.fs.Path(folder.resolve(part("out")).toUri()),
                new Configuration()))) {
      assertThat(
              reader
                  .getFileMetaData()
                  .getSchema()
                  .getType("t")
                  .asPrimitiveType()
                  .getPrimitiveTypeName())
          .hasToString(stored);
    }

    assertThat(SharedSpark.json(SharedSpark.spark().read().parquet(folder + "/out").select("t")))
        .isEqualTo(
            SharedSpark.json(
                SharedSpark.spark()
                    .read()
                    .parquet(Shared.path("inputs/far-timestamp.parquet").toString())
                    .select("t")));
  }

  private Outcome pyarrow(String name, String options) {
    return fg(
        "run --config @fg.json --overwrite --output @out --input "
            + Shared.path("inputs/" + name + ".parquet")
            + " "
            + options);
  }

  private void save(String name, String format, String columns) {
    SharedSpark.spark()
        .sql("SELECT " + columns)
        .write()
        .option("header", true)
        .format(format)
        .save(folder + "/in/" + name);
  }
}
