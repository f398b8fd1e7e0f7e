package io.featuregen.core.tzrec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.FgFeature;
import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.dialect.Json;
import io.featuregen.core.error.ConfigException;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.prototext.TextMessage;
import io.featuregen.core.spec.Diagnostics;
import io.featuregen.core.testing.Fg;
import io.featuregen.core.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class PipelineConfigTest {
  private static final String ID =
      "feature_configs { id_feature { feature_name: 'a' expression: 'item:a' %s } }";

  static Stream<String> samples() throws IOException {
    try (Stream<Path> files = Files.list(Shared.path("pipeline-configs"))) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.matches("[\\w-]+\\.json"))
          .map(name -> name.replace(".json", ""))
          .sorted()
          .toList()
          .stream();
    }
  }

  @ParameterizedTest
  @MethodSource("samples")
  void exportsWhatTorchEasyRecDoes(String name) throws IOException {
    JsonNode expected =
        Json.parseTree(Files.readString(Shared.path("pipeline-configs/" + name + ".json")));
    applyCorrections(expected.get("features"), false, name);
    String text = Files.readString(Shared.path("pipeline-configs/" + name + ".config"));
    assertSameJson(export(text), expected);
    assertSameJson(export(PipelineConfig.parse(text).message().toString()), expected);
    Diagnostics diagnostics = new Diagnostics();
    PipelineConfig.parse(text).export(diagnostics);
    assertThat(diagnostics.warnings())
        .allMatch(warning -> name.matches("own-(lookup-vector|model-only-fields)"));
  }

  @Test
  void describesFeaturesAsTheTrainerSizesThem() throws IOException {
    int compared = 0;
    Set<String> overflowing = new TreeSet<>();
    for (String line : Files.readAllLines(Shared.path("pipeline-configs/sizes.jsonl"))) {
      JsonNode sizes = Json.parseTree(line);
      String name = sizes.get("name").asText();
      if (name.equals("theirs-deepfm-criteo")) {
        continue;
      }
      Path config = Shared.path("pipeline-configs/" + name + ".config");
      FgHandler handler =
          FgHandler.draft(
                  Files.readString(config),
                  file ->
                      Files.readAllBytes(
                          config.resolveSibling(
                              file.replace("data/test/", "../conformance/resources/"))),
                  FgOptions.defaults())
              .checked();
      assertThat(handler.reserves())
          .as(name)
          .containsAll(
              Stream.of("labels", "weights")
                  .flatMap(key -> StreamSupport.stream(sizes.get(key).spliterator(), false))
                  .map(JsonNode::asText)
                  .toList());
      assertThat(handler.options().bucketize() == FgOptions.Bucketize.OFF)
          .isEqualTo(sizes.get("fg_mode").asInt() == 4);
      compared += compareSizes(name, handler, sizes, overflowing);
    }
    assertThat(compared).isGreaterThan(300);
    assertThat(overflowing).containsExactly("by_dict_own", "file_twice");
  }

  /**
   * Returns how many tables were compared. Those that the trainer makes too small are added to
   * {@code overflowing}.
   */
  private static int compareSizes(
      String name, FgHandler handler, JsonNode sizes, Set<String> overflowing) {
    int compared = 0;
    for (Feature compiled : handler.graph().features().values()) {
      JsonNode theirs = sizes.get("features").path(compiled.name());
      FgFeature ours = FgFeature.of(compiled);
      long rows = ours.embeddingRows().orElse(Long.MAX_VALUE);
      if (theirs.path("rows").isNumber() && rows < Long.MAX_VALUE) {
        // The trainer gives a match with a list one row to spare.
        long spare =
            compiled.operator().equals("match_feature")
                    && compiled.spec().keys().get("vocab_list").isList()
                ? 1
                : 0;
        if (rows + spare != theirs.get("rows").asLong()) {
          overflowing.add(compiled.name());
          assertThat(rows)
              .as("%s %s", name, compiled.name())
              .isGreaterThan(theirs.get("rows").asLong());
        }
        compared++;
      } else if (!compiled.isStub()
          && !theirs.path("sparse").asBoolean()
          && ours.kind() == FgFeature.Kind.DENSE
          && theirs.path("value_dim").asInt() > 0
          && ours.dimension() > 0) {
        assertThat(ours.dimension())
            .as("%s %s", name, compiled.name())
            .isEqualTo(theirs.get("value_dim").asInt());
      }
    }
    return compared;
  }

  @Test
  void protobufJsonGivesTheSameAsText() {
    String json =
        Fg.json(
            "{dataConfig: {fgMode: 'FG_BUCKETIZE', labelFields: ['y']}, modelConfig: {new: {x: 1}},"
                + " featureConfigs: [{idFeature: {featureName: 'a', expression: 'item:a',"
                + " vocabDict: {Red: '2'}, defaultBucketizeValue: '1'}},{custom_feature:"
                + " {feature_name: 'c', expression: ['user:a', 'item:b'], operator_name:"
                + " 'EditDistance', operatorParams: {topK: [1, 'x']}}}]}");
    String text =
        ID.formatted("vocab_dict { key: 'Red' value: 2 } default_bucketize_value: 1")
            + """
            feature_configs { custom_feature { feature_name: 'c' expression: ['user:a', 'item:b'] operator_name: 'EditDistance'
              operator_params { fields { key: 'topK' value { list_value { values { number_value: 1 } values { string_value: 'x' } } } } } } }
            """;
    assertSameJson(export(json), export(text));
    FgHandler handler = FgHandler.parse(json, FgOptions.defaults());
    assertThat(handler.reserves()).containsExactly("y");
    assertThat(handler.tableSchema()).containsEntry("a", "array<string>");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          hash_bucket_size: 'x'       | Line 2: 'hash_bucket_size' must be a whole number
          hash_bucket_size: -1        | Line 2: 'hash_bucket_size' must be a whole number
          hash_bucket_size 5          | Line 2: expected ':' or '{' after 'hash_bucket_size'
          hash_bucket_size: 0         | Line 2: Feature 'a': 'hash_bucket_size' must be at least 1
          weighted: yes               | Line 2: 'weighted' must be true or false
          default_value: 0            | Line 2: 'default_value' must be a string in quotes
          default_value: "x           | Line 2: a string has no closing quote
          default_value: "\\q"       | Line 2: expected an escape
          vocab_file: "words"         | Line 2: Feature 'a': 'vocab_file' needs a 'default_bucketize_value'
          zch {                       | Line 2: the block 'feature_configs' is never closed
          } raw_feature {             | holds id_feature and raw_feature
          """)
  void errorGivesTheLine(String field, String message) {
    assertThatThrownBy(
            () -> FgHandler.parse("# A comment\n" + ID.formatted(field), FgOptions.defaults()))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(message);
  }

  @Test
  void namesWhatItSkipsOrCannotCompute() {
    assertThat(
            FgHandler.parse(
                    "fork { a: [1, {b: X}] }\n" + ID.formatted("hash_bucket_sise: 5"),
                    FgOptions.defaults())
                .warnings())
        .containsExactly(
            "Line 2: Feature 'a': the field 'hash_bucket_sise' is ignored. Did you mean"
                + " 'hash_bucket_size'?");
    assertThatThrownBy(() -> export("feature_configs { odd_feature {} }"))
        .hasMessageContaining("'odd_feature' is no known kind");
    assertThatThrownBy(() -> export("feature_config { features { input_names: 'a' } }"))
        .hasMessageContaining("is EasyRec's");
    assertThatThrownBy(
            () ->
                export(
                    Files.readString(Shared.path("pipeline-configs/theirs-deepfm-criteo.config"))))
        .hasMessageContaining("it has no 'expression'");
  }

  @Test
  void runsWhatTheExporterWrites() {
    FgHandler handler =
        FgHandler.parse(
            """
            feature_configs { sequence_lookup_feature { feature_name: 'v' map: 'user:m' key: 'item:k' value_dim: 2 } }
            feature_configs { raw_feature { feature_name: 'p' expression: 'item:p' boundaries: [-inf, 0, inf] } }
            """,
            FgOptions.defaults());
    Map<String, List<?>> rows =
        Map.of("m", List.of("a:1,2\u001db:3,4"), "k", List.of("b;c;a"), "p", List.of(5));
    assertThat(handler.process(rows).lists().toString())
        .contains("p=[2]", "v=[[[3.0, 4.0], [0.0, 0.0], [1.0, 2.0]]]");
    assertThat(handler.json()).contains("-Infinity, 0.0, Infinity");
    assertThat(handler.features())
        .extracting(
            FgFeature::name,
            FgFeature::kind,
            FgFeature::dimension,
            FgFeature::embeddingRows,
            FgFeature::maxSteps)
        .containsExactly(
            tuple("v", FgFeature.Kind.DENSE, 2, OptionalLong.empty(), OptionalInt.of(0)),
            tuple("p", FgFeature.Kind.SPARSE, 1, OptionalLong.of(4), OptionalInt.empty()));
    assertThat(
            Fg.handler(Fg.feature("id_feature", "expression: 'item:a', default_bucketize_value: 1"))
                .warnings())
        .isEmpty();
  }

  private static JsonNode export(String text) {
    return Json.parseTree(Json.pretty(PipelineConfig.parse(text).export(new Diagnostics())));
  }

  private static void assertSameJson(JsonNode actual, JsonNode expected) {
    Comparator<JsonNode> values =
        (one, other) ->
            one.equals(other)
                    || (one.isNumber() && other.isNumber() && one.asDouble() == other.asDouble())
                ? 0
                : 1;
    assertThat(actual.equals(values, expected)).as("%s%nshould be%n%s", actual, expected).isTrue();
  }

  /** The three things that the exporter has corrected since the samples were made. */
  private static void applyCorrections(JsonNode features, boolean inGroup, String sample)
      throws IOException {
    Map<String, TextMessage> written = new HashMap<>();
    PipelineConfig.parse(Files.readString(Shared.path("pipeline-configs/" + sample + ".config")))
        .features()
        .forEach(
            feature ->
                written.put(
                    feature.isSequence() + feature.settings().string("feature_name", ""),
                    feature.settings()));
    for (JsonNode element : features) {
      if (element.has("features")) {
        applyCorrections(element.get("features"), true, sample);
      }
      ObjectNode feature = (ObjectNode) element;
      String type = feature.path("feature_type").asText();
      boolean sequence = inGroup || feature.has("sequence_delim");
      TextMessage settings = written.get(sequence + feature.path("feature_name").asText());
      if (type.equals("bool_mask_feature") && !feature.has("value_type")) {
        feature.put("value_type", "string");
      }
      if (sequence
          && type.matches(".*(bool_mask|combo|expr)_feature")
          && !settings.has("value_dim")) {
        feature.put("value_dim", 1);
      }
      if (type.endsWith("kv_dot_product") && settings.has("normalizer")) {
        feature.put("normalizer", settings.string("normalizer", ""));
      }
    }
  }
}
