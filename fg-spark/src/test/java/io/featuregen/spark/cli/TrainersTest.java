package io.featuregen.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.testing.Fg;
import io.featuregen.core.testing.Shared;
import io.featuregen.spark.testing.Parts;
import io.featuregen.spark.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrainersTest extends CommandTest {
  private static final String BINNED =
      "{feature_name: 'c', feature_type: 'id_feature', expression: 'user:city', hash_bucket_size:"
          + " 10}, {feature_name: 'b', feature_type: 'raw_feature', expression: 'item:price',"
          + " boundaries: [1, 9]}, {feature_name: 'a', feature_type: 'raw_feature', expression:"
          + " 'item:price', bucketize_boundaries: '1,9'}";

  @Test
  void torchEasyRecGetsWarningsAndSettings() {
    config("'label'", Fg.feature("raw_feature", "expression: 'item:price', value_dimension: 0"));
    write("in/a.csv", "label,price\n1,5\n");
    Outcome outcome = run("--trainer torcheasyrec").succeeds();
    assertThat(outcome.err()).contains("'label'", "--input-schema", "length can vary");
    assertThat(outcome.out()).contains("ParquetDataset", "FG_NONE", "*.parquet");
    config("'label'", PRICE);
    assertThat(
            fg(
                    "check --config @fg.json --input @in --trainer torcheasyrec --input-schema",
                    "label int")
                .succeeds()
                .err())
        .doesNotContain("TorchEasyRec");
  }

  @Test
  void easyRecGetsLinesThatItsModelBins() throws IOException {
    config("'label'", BINNED);
    write("in/a.csv", "label,city,price\n1,\"a,b\",5.5\n0,x;y,2\n");
    run("--trainer easyrec --output-format csv").fails("x;y");
    assertThat(
            run("--trainer easyrec --output-format csv --on-bad-value quarantine --max-bad-share 1")
                .succeeds()
                .out())
        .contains("RTPInput", "\"0,1\"");
    assertThat(read(part("out"))).isEqualTo("1;a,b\u00025.5\u00021\n");
  }

  @Test
  void mergedOutputAloneWarnsOfBinningTwice() {
    config("", BINNED);
    write("in/a.csv", "city,price\nx,5.5\n");
    assertThat(run("--output-merged-str").succeeds().err()).contains("--trainer easyrec");
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "jsonl"})
  void outputFilesAreEven(String format) {
    config("'id'", PRICE);
    writeParquet(
        "in", "SELECT id, id price FROM range(0, 3000, 1, 3) WHERE id < 1100 OR id > 2995");
    run("--output-files 7 --output-format " + format).succeeds();
    DataFrameReader reader = SharedSpark.spark().read().format(format.replace("jsonl", "json"));
    assertThat(Parts.in(folder.resolve("out")))
        .hasSize(7)
        .allSatisfy(part -> assertThat(reader.load(part.toString()).count()).isBetween(157L, 158L));
    assertThat(reader.load(folder + "/out").select("id").distinct().count()).isEqualTo(1104);
  }

  @ParameterizedTest
  @ValueSource(strings = {"easyrec-packed-sequence", "easyrec-taobao-bucketize"})
  void easyRecsOwnConfigsRun(String name) throws IOException {
    Path config = Shared.path("configs/" + name + ".json");
    JsonNode json = new ObjectMapper().readTree(config.toFile());
    FgHandler handler =
        FgHandler.load(config, FgOptions.defaults().withDialect(FgOptions.Dialect.RTP));
    Map<String, String> cells = new TreeMap<>();
    Stream.of(handler.userInputs(), handler.itemInputs(), handler.contextInputs())
        .flatMap(Collection::stream)
        .forEach(column -> cells.put(column, "7"));
    json.get("reserves").forEach(column -> cells.put(column.asText(), "7"));
    json.findValues("sequence_column")
        .forEach(column -> cells.put(column.asText(), "item__brand:1#item__price:2;item__brand:3"));
    write(
        "in/a.tsv",
        String.join("\t", cells.keySet()) + "\n" + String.join("\t", cells.values()) + "\n");
    fg("run --input @in --output @out --dialect rtp --trainer easyrec --output-format csv --config "
            + config)
        .succeeds();
    String line = read(part("out"));
    assertThat(line).contains(";user_id_7\u0002cms_segid_7\u0002");
    assertThat(line.split("\u0002", -1)).hasSameSizeAs(handler.allFeatureNames());
  }
}
