package io.featuregen.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.dialect.Json;
import io.featuregen.core.testing.Shared;
import io.featuregen.spark.testing.Parts;
import io.featuregen.spark.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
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
  void pipelineConfigRunsAndComesBackSetForTheOutput() throws IOException {
    write("words.txt", "red\nblue\nred\ngreen\n");
    write(
        "pipeline.config",
        """
        data_config { fg_encoded: false label_fields: ["click", "time"] sample_weight_fields: "w" }
        model_config { mmoe { task_towers { label_name: "time" losses { l2_loss {} } } fork_field: 1.5 } }
        feature_configs { id_feature { feature_name: "colour" expression: "item:colour" vocab_file: "words.txt" default_bucketize_value: 0 } }
        feature_configs { raw_feature { feature_name: "half" expression: "item:price" stub_type: true } }
        feature_configs { raw_feature { feature_name: "band" expression: "feature:half" boundaries: 2 embedding_dim: 4 } }
        feature_configs { sequence_overlap_feature { feature_name: "same" query: "user:colour" title: "item:tags" method: "is_equal" } }
        feature_configs { sequence_lookup_feature { feature_name: "hits" map: "user:map" key: "item:tags" hash_bucket_size: 9 } }
        """);
    write("in/a.csv", "id,Click,time,w,colour,price,tags,map\n7,1.0,2,1,green,3,green;x,x:1\n");
    String command =
        "run --config @pipeline.config --input @in --output @out --reserves id --overwrite";
    Outcome outcome = fg(command).succeeds();
    assertThat(outcome.err())
        .contains(
            "'colour': it has ids up to 3, but TorchEasyRec would give its table only 3 rows");
    assertThat(outcome.out()).contains("out/_fg_pipeline.config");
    assertThat(rows("out").get(0))
        .startsWith("{'id':'7','click':1,'time':2.0,'w':1.0,'band':1,'colour':[3]");
    assertThat(trainerConfig())
        .contains(
            "train_input_path: '" + folder + "/out/part-*.parquet'",
            "fg_mode: FG_NONE",
            "fork_field: 1.5",
            "vocab_dict { key: 'green' value: 3 }",
            "id_feature { feature_name: 'band' embedding_dim: 4 num_buckets: 2",
            "sequence_raw_feature { feature_name: 'same' value_dim: 1 }",
            "hash_bucket_size: 9 value_dim: 0")
        .doesNotContain("fg_encoded", "half");
    assertThat(report().at("/features/0").toString())
        .contains("\"kind\":\"sparse\",\"dimension\":0,\"embedding_rows\":4");

    write(
        "in/b.csv",
        "id,Click,time,w,colour,price,tags,map\n8,,2,1,red,3,x,x:1\n9,0.5,2,1,red,3,x,x:1\n");
    fg(command).fails("'Click' has no value");
    assertThat(fg(command + " --on-bad-value default --output-format csv").succeeds().out())
        .contains("2 rejected");
    assertThat(trainerConfig())
        .contains("with_header: true", "input_name: 'colour' input_type: STRING");
  }

  @Test
  void convertedConfigGivesTheSameValuesAndNamesTheRest() throws IOException {
    write("spaced.txt", "New York\nRome\n");
    String expressible =
        """
        {feature_name: 'list', feature_type: 'id_feature', expression: 'user:city', vocab_list: ['Rome', 'Oslo']},
        {feature_name: 'file', feature_type: 'id_feature', expression: 'user:city', vocab_file: 'spaced.txt', default_bucketize_value: 9},
        {feature_name: 'steps', feature_type: 'sequence_id_feature', expression: 'user:steps', default_value: '0', hash_bucket_size: 99},
        {feature_name: 'sum', feature_type: 'expr_feature', expression: 'price + 1', variables: ['item:price']},
        {feature_name: 'hit', feature_type: 'match_feature', user: 'user:nested', category: 'user:city', item: 'item:price', value_type: 'string', hash_bucket_size: 99}
        """;
    config("'label'", expressible);
    write(
        "in/a.csv", "label,city,price,steps,nested\n1,Rome,5,1\u001d2;3,Rome^5:x\n0,New York,,,\n");
    fg("convert --config @fg.json --output @model/pipeline.config").succeeds();
    fg("convert --config @model/pipeline.config --output @again.json --reserves label").succeeds();
    run("").succeeds();
    fg("run --config @again.json --input @in --output @again").succeeds();
    assertThat(rows("again")).isEqualTo(rows("out"));
    assertThat(read("model/pipeline.config"))
        .contains("label_fields: \"label\"", "multi_tower", "fg_encoded_default_value: \"0\"");

    config(
        "'label'",
        """
        {feature_name: 'named', feature_type: 'id_feature', expression: 'user:city', need_prefix: true, hash_bucket_size: 7},
        {feature_name: 'cut', feature_type: 'slice_feature', expression: 'user:steps', slice: '0:1', hash_bucket_size: 7},
        {feature_name: 'text', feature_type: 'id_feature', expression: 'user:city'},
        {feature_name: 'weights', feature_type: 'sequence_id_feature', expression: 'user:steps', weighted: true, default_value: '0', num_buckets: 5},
        {feature_name: 'vector', feature_type: 'raw_feature', expression: 'item:price', value_dimension: 0}
        """);
    fg("convert --config @fg.json --output @model/pipeline.config").fails("--overwrite");
    assertThat(run("--trainer torcheasyrec --overwrite").succeeds().err())
        .contains(
            "'named': TorchEasyRec cannot express its need_prefix",
            "cannot express slice_feature",
            "'text': its values are text",
            "weighted ids in a sequence",
            "length can vary");
    assertThat(trainerConfig())
        .contains("id_feature { feature_name: 'named' embedding_dim: 16 num_buckets: 7")
        .doesNotContain("expression", "'weights'");
    fg("convert --config @out/_fg_pipeline.config --output @wrong.json")
        .fails("'named': it has no 'expression'");
  }

  @Test
  void everySampleSurvivesARoundTrip() throws IOException {
    FileUtils.copyDirectory(
        Shared.path("pipeline-configs/assets").toFile(), folder.resolve("assets").toFile());
    for (String name :
        List.of("own-id-binners", "own-lookup-vector", "theirs-multi-tower-din-fg-mock")) {
      Path config = Shared.path("pipeline-configs/" + name + ".config");
      fg("convert --output @unbinned.json --no-bucketize --overwrite --config " + config)
          .succeeds();
      JsonNode theirs =
          Json.parseTree(Files.readString(config.resolveSibling(name + ".unbinned.json")));
      for (String key :
          List.of(
              "hash_bucket_size",
              "num_buckets",
              "boundaries",
              "vocab_list",
              "vocab_dict",
              "vocab_file",
              "default_bucketize_value")) {
        assertThat(Json.parseTree(read("unbinned.json")).findValues(key))
            .as(key)
            .isEqualTo(theirs.findValues(key));
      }
    }
    for (String name :
        List.of(
            "own-id-binners",
            "own-lookup-binners",
            "own-group",
            "own-tokenize",
            "own-custom",
            "own-graph",
            "own-flat-sequences",
            "theirs-dbmtl-taobao")) {
      write(
          "fg.json",
          Files.readString(Shared.path("pipeline-configs/" + name + ".json"))
              .replace("data/test", Shared.path("conformance/resources").toString()));
      assertThat(fg("convert --config @fg.json --output @p.config --overwrite").succeeds().err())
          .as(name)
          .doesNotContain("cannot express");
    }
  }

  private String trainerConfig() throws IOException {
    return read("out/_fg_pipeline.config").replaceAll("\\s+", " ").replace('"', '\'');
  }

  @Test
  void easyRecGetsLinesThatItsModelBins() throws IOException {
    config("'label'", BINNED);
    write("in/a.csv", "label,city,price\n1,\"a,b\",5.5\n0,x;y,2\n");
    run("--trainer easyrec --output-format csv").fails("x;y");
    run("--trainer easyrec --output-format csv --on-bad-value quarantine --max-bad-share 1")
        .succeeds();
    assertThat(trainerConfig())
        .contains(
            "input_type: RTPInput",
            "separator: '\\002'",
            "selected_cols: '0,1' label_fields: 'label'",
            "fg_json_path: '!" + folder + "/fg.json'",
            "feature_type: TagFeature embedding_dim: 16 hash_bucket_size: 10",
            "boundaries: 1 boundaries: 9",
            "num_buckets: 3");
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
