package io.featuregen.spark.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.core.testing.Fg;
import io.featuregen.spark.testing.SharedSpark;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What we write reads back the same, or the run says which value cannot be written. */
class RoundTripTest extends CommandTest {
  private static final List<String> PIECES =
      List.of(
          ",", ";", "\t", "|", "\u0001", "\"", "\\", "\\N", "\n", "\r", "\r\n", "\uFEFF", " ", "'",
          "=1+1", "a", "id", "上", "😀", "{", "\u2028");

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "orc", "csv", "jsonl"})
  void outputReadsBack(String format) {
    writeTexts();
    config(
        "'id', 'a', 'b', 'bin', 't', 'd', 'n', 'nested', 'yes'",
        PRICE
            + ", {feature_name: 'w', feature_type: 'id_feature', expression: 'item:weights',"
            + " weighted: true}, {feature_name: 's', feature_type: 'sequence_id_feature',"
            + " expression: 'item:steps', sequence_delim: '|', default_value: '0'}");
    run("--output-format " + format).succeeds();
    fg("run --config @fg.json --input @in --output @reference").succeeds();
    assertThat(fg("diff @reference @out --key id --tolerance 0").out())
        .startsWith("The tables are the same: compared 300 rows");
    assertThat(textsOf("out", "0.001")).isEqualTo(textsOf("in", "100"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"orc", "json"})
  void sparkReadsEveryShapeOfFeatureAsFromParquet(String format) {
    writeParquet(
        "in",
        """
        SELECT id, if(id % 7 = 0, null, id / 3) n, if(id % 5 = 0, null, 'a' || id % 11) word,
          repeat('x' || id || char(29), int(id % 4)) || 'y' words, 'k:' || id / 7 weights,
          repeat(id || char(29) || '1;', int(id % 9)) || '2' || char(29) || '3' pairs,
          repeat(id || ';', int(id % 40)) || '0.1' steps
        FROM range(0, 3000, 1, 1)
        """);
    config(
        "'id'",
        """
        {feature_name: 'a', feature_type: 'raw_feature', expression: 'item:n'},
        {feature_name: 'b', feature_type: 'raw_feature', expression: 'item:n', value_type: 'double'},
        {feature_name: 'c', feature_type: 'raw_feature', expression: 'item:n', boundaries: [9, 99]},
        {feature_name: 'd', feature_type: 'id_feature', expression: 'item:word', value_dim: 1},
        {feature_name: 'e', feature_type: 'id_feature', expression: 'item:words'},
        {feature_name: 'f', feature_type: 'id_feature', expression: 'item:word', hash_bucket_size: 99},
        {feature_name: 'g', feature_type: 'id_feature', expression: 'item:weights', weighted: true},
        {feature_name: 'h', feature_type: 'sequence_id_feature', expression: 'item:pairs', default_value: '0'},
        {feature_name: 'i', feature_type: 'sequence_raw_feature', expression: 'item:pairs', value_dim: 2,
         default_value: '0'},
        {feature_name: 'j', feature_type: 'sequence_raw_feature', expression: 'item:steps', default_value: '0'}
        """);
    fg("run --config @fg.json --input @in --output @reference").succeeds();
    run("--output-format " + format.replace("json", "jsonl")).succeeds();
    DataFrameReader reader = SharedSpark.spark().read();
    reader.schema(reader.parquet(folder + "/reference").schema());
    assertThat(SharedSpark.json(reader.format(format).load(folder + "/out")))
        .hasSize(3000)
        .isEqualTo(rows("reference"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "csv", "jsonl"})
  void rejectedRowsReadBack(String format) {
    writeTexts();
    config("'id', 'a', 'b', 'bin'", PRICE);
    run("--output-format " + format).succeeds();
    config("", Fg.feature("raw_feature", "expression: 'const:no number'"));
    fg("run --config @fg.json --input @out --output @none --rejected @rejected --on-bad-value"
            + " quarantine --allow-empty")
        .succeeds();
    assertThat(textsOf("rejected", "0.001")).isEqualTo(textsOf("in", "100"));
  }

  @Test
  void vocabularyReadsBack() {
    writeTexts();
    config(
        "", Fg.feature("combo_feature", "expression: ['item:a', 'item:many'], fit: {vocab: {}}"));
    fg("fit --config @fg.json --input @in --output @fitted.json").succeeds();
    fg("run --config @fitted.json --input @in --output @out").succeeds();
    assertThat(
            SharedSpark.spark()
                .read()
                .parquet(folder + "/out")
                .selectExpr("explode(f) id")
                .where("id = 0")
                .count())
        .isZero();
  }

  @Test
  void rowOfNullsIsKeptAndWhatCannotBeWrittenIsNamed() {
    config(
        "", "{feature_name: 'f', feature_type: 'id_feature', expression: 'item:f', value_dim: 1}");
    writeParquet("in", "SELECT explode(array(null, 'f', ' ')) f");
    run("--output-format csv").succeeds();
    assertThat(fg("run --config @fg.json --input @out --output @back").succeeds().out())
        .contains("3 rows");
    writeParquet("in", "SELECT string(x'ff41') f");
    run("--overwrite --output-format jsonl").fails("in column 'f'", "not valid UTF-8");
    config("", "{feature_name: 'f', feature_type: 'id_feature', expression: 'item:f'}");
    writeParquet("in", "SELECT concat('a', char(3)) f");
    run("--overwrite --output-format csv").fails("Cannot write 'a␃' in column 'f'");
  }

  private List<String> textsOf(String input, String splitSize) {
    config(
        "'id', 'a', 'b', 'bin'",
        "{feature_name: 'f', feature_type: 'id_feature', expression: 'const:x'}");
    fg(
            "run --config @fg.json --overwrite --output @back --split-size "
                + splitSize
                + " --input @"
                + input,
            "--input-schema",
            "id int, bin binary")
        .succeeds();
    return rows("back");
  }

  private void writeTexts() {
    Random random = new Random(12);
    Supplier<String> text =
        () ->
            random.nextInt(9) == 0
                ? null
                : random
                    .ints(random.nextInt(5), 0, PIECES.size())
                    .mapToObj(PIECES::get)
                    .collect(joining());
    List<Row> rows =
        IntStream.range(0, 300)
            .mapToObj(id -> RowFactory.create(id, text.get(), text.get()))
            .toList();
    SharedSpark.spark()
        .createDataFrame(rows, StructType.fromDDL("id int, a string, b string"))
        .selectExpr(
            "*",
            "id / 7 price",
            "binary(concat(x'00ff', binary(a), binary(repeat('x', id)))) bin",
            "timestamp_micros(id * 123456789012345) t",
            "date_from_unix_date(id) d",
            "decimal(id) / 3 n",
            "id % 2 = 0 yes",
            "named_struct('m', map('k', b), 'l', array(id, null), 'day', date'2020-01-01') nested",
            "map('k', 1e-8 * id) weights",
            "concat('a', char(29), 'b|', id) steps",
            "sequence(0, 9) many")
        .write()
        .parquet(folder + "/in");
  }
}
