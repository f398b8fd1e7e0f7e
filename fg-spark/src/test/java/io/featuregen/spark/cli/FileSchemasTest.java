package io.featuregen.spark.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.featuregen.core.FgHandler;
import io.featuregen.core.testing.Fg;
import io.featuregen.core.testing.Shared;
import io.featuregen.spark.FgSpark;
import io.featuregen.spark.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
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
  void columnThatIsThereTwiceIsRefused() {
    config("'item'", PRICE);
    pyarrow("column-twice", "").fails("Column 'price' of", "column-twice.parquet is there twice");
    config("", Fg.feature("id_feature", "expression: 'item:item'"));
    pyarrow("column-twice", "--reserves *").fails("there twice");
    pyarrow("column-twice", "").succeeds();
  }

  @Test
  void damagedNameIsNoMissingColumn() {
    config("'item'", PRICE);
    fg("run --config @fg.json --output @out --input " + Shared.path("inputs/damaged-name"))
        .fails("Cannot read", "b.parquet");
  }

  @Test
  void intervalsKeepTheirTypes() throws IOException {
    config("'*'", PRICE);
    writeParquet(
        "in",
        "SELECT 1 price, INTERVAL '1-2' YEAR TO MONTH age, array(INTERVAL '90' SECOND) waits");
    run("").succeeds();
    assertThat(SharedSpark.spark().read().parquet(folder + "/out").drop("p").collectAsList())
        .isEqualTo(SharedSpark.spark().read().parquet(folder + "/in").collectAsList());
    run("--overwrite --output-format jsonl").succeeds();
    assertThat(read(part("out"))).contains("\"P1Y2M\"", "[\"PT1M30S\"]");
  }

  @Test
  void impalasTimestampsAreShiftedAsSparkShiftsThem() throws IOException {
    config("'t'", PRICE);
    writeParquet("spark", "SELECT 1 price, timestamp'2020-01-01 12:00:00Z' t");
    // Spark shifts only the timestamps of other writers.
    byte[] written = Files.readAllBytes(folder.resolve(part("spark")));
    write(
        "in",
        new String(written, ISO_8859_1).replace("parquet-mr", "impala-cpp").getBytes(ISO_8859_1));
    run("").succeeds();
    List<String> plain = rows("out");
    String conversion = "--overwrite --conf spark.sql.parquet.int96TimestampConversion=true";
    run(conversion + " --spark-reader").succeeds();
    List<String> shifted = rows("out");
    run(conversion).succeeds();
    assertThat(rows("out")).isEqualTo(shifted).isNotEqualTo(plain);
  }

  @Test
  void datasetWhoseSchemaDiffersFromItsFilesIsLeftToSpark() {
    writeParquet("in", "SELECT '7' PRICE, 2 id");
    FgHandler handler = Fg.handler(PRICE);
    assertThat(
            SharedSpark.json(
                FgSpark.transform(
                    SharedSpark.spark()
                        .read()
                        .schema("price string, more int")
                        .parquet(folder + "/in"),
                    handler,
                    List.of("more"))))
        .containsExactly("{'more':null,'p':7.0}");
    assertThatThrownBy(
            () ->
                FgSpark.transform(
                        SharedSpark.spark().read().schema("price double").parquet(folder + "/in"),
                        handler)
                    .collect())
        .hasMessageContainingAll("Column: [PRICE]", "Expected: double, Found: BINARY");
  }

  @Test
  void repeatedFieldWithoutAnnotationIsLeftToSpark() throws IOException {
    config("'tags'", PRICE);
    MessageType schema =
        MessageTypeParser.parseMessageType(
            "message m { required int32 price; repeated int32 tags; }");
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new org.apache.hadoop.fs.Path(folder + "/in"))
            .withType(schema)
            .build()) {
      writer.write(new SimpleGroup(schema).append("price", 1).append("tags", 2).append("tags", 3));
    }
    run("").succeeds();
    assertThat(rows("out")).containsExactly("{'tags':[2,3],'p':1.0}");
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
