package io.featuregen.core.plan;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.error.ConfigException;
import io.featuregen.core.testing.Fg;
import io.featuregen.core.testing.Shared;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GraphTest {
  private static final String BY_AGE =
      """
      {feature_name: 'clicks', feature_type: 'lookup_feature', map: 'item:m', key: 'feature:age'},
      {feature_name: 'age', feature_type: 'raw_feature', expression: 'user:age', boundaries: [18, 30]}
      """;

  @Test
  void featuresReadBinnedValuesInAnyOrder() {
    Map<String, List<?>> row = Fg.row("age: 25, m: '0:5␝1:7'");
    assertThat(Fg.handler(BY_AGE).process(row).toDebugStrings())
        .containsExactly("clicks:7 | age:1");
    FgHandler unbinned =
        Fg.handler(BY_AGE, FgOptions.defaults().withBucketize(FgOptions.Bucketize.OFF));
    assertThat(unbinned.process(row).toDebugStrings(",")).containsExactly("clicks:7,age:25");
    assertThat(unbinned.tableSchema())
        .containsExactly(Map.entry("age", "float"), Map.entry("clicks", "float"));
  }

  @Test
  void aliasAndCaseFindTheColumn() {
    String config =
        Fg.json(
            "{input_alias: {a: 'Real'}, features: ["
                + Fg.feature("id_feature", "expression: 'context:a'")
                + "]}");
    FgHandler handler = FgHandler.parse(config, FgOptions.defaults());
    assertThat(handler.contextInputs()).containsExactly("Real");
    assertThat(Fg.value(handler, "REAL: 'x'")).isEqualTo("[x]");
    assertThat(Fg.value(handler, "REAL: 'x', real: 'y'")).contains("matches several columns");
    assertThat(Fg.value(handler, "reel: 'x'"))
        .contains("which the input lacks. Did you mean 'reel'?");
  }

  @Test
  void listsAllFaultsAtOnce() {
    String features =
        """
        {feature_name: 'a', feature_type: 'id_feature', expression: 'feature:b'},
        {feature_name: 'b', feature_type: 'id_feature', expression: 'feature:a'},
        {feature_name: 'c', feature_type: 'id_feture', expression: 'user:x'},
        {feature_name: 'price', feature_type: 'raw_feature', expression: 'x'},
        {feature_name: 'price', feature_type: 'raw_feature', expression: 'item:x'},
        {feature_name: 'd', feature_type: 'id_feature', expression: 'feature:prise', vocab_file: 'absent.txt'},
        {feature_type: 'raw_feature'}
        """;
    assertThatThrownBy(() -> Fg.handler(features))
        .isInstanceOf(ConfigException.class)
        .hasMessageContainingAll(
            "a -> b -> a",
            "Did you mean 'id_feature'?",
            "side:name",
            "features #4 and #5",
            "d -> 'prise'. Did you mean 'price'?",
            "'absent.txt', which was not found",
            "Feature '#7': 'feature_name' is required",
            "'expression' is required");
  }

  @Test
  void warnsOfNearMissesAndLegacyKeysOnly() {
    FgHandler handler =
        Fg.handler(
            Fg.feature(
                "id_feature",
                "expression: 'user:a', hash_bucket_sise: 5, prune_to: 1, embedding_dim: 8,"
                    + " combiner: 'mean', note: 'x'"));
    assertThat(handler.warnings())
        .containsExactly(
            "Feature 'f': the key 'hash_bucket_sise' is ignored. Did you mean 'hash_bucket_size'?",
            "Feature 'f': the legacy key 'prune_to' is not honoured.");
  }

  @Test
  void syntaxErrorGivesLineAndColumn() {
    assertThatThrownBy(
            () -> FgHandler.parse("{\"features\": [\n  {\"a\" 1}]}", FgOptions.defaults()))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("line 2, column 9");
  }

  @Test
  void numberAsDefaultKeepsItsSpelling() {
    String config =
        Fg.config(Fg.feature("id_feature", "expression: 'user:a', default_value: 'X'"))
            .replace("\"X\"", "1.50");
    assertThat(Fg.value(FgHandler.parse(config, FgOptions.defaults()), "a: null"))
        .isEqualTo("[1.50]");
  }

  @Test
  void unfittedConfigDoesNotRun() {
    Fg.expect(
        Fg.feature("raw_feature", "expression: 'user:a', fit: {boundaries: 4}"),
        "a: 1",
        "!Run 'fg fit'");
  }

  @Test
  void longChainNeedsNoDeepStack() {
    String chain =
        IntStream.range(0, 5000)
            .mapToObj(
                i ->
                    "{feature_name: 'f"
                        + i
                        + "', feature_type: 'raw_feature', expression: '"
                        + (i == 4999 ? "user:a" : "feature:f" + (i + 1))
                        + "'}")
            .collect(joining(","));
    assertThat(Fg.handler(chain).process(Fg.row("a: 3")).lists().get("f0")).containsExactly(3f);
  }

  @ParameterizedTest
  @ValueSource(strings = {"easyrec-packed-sequence", "easyrec-taobao-bucketize"})
  void rtpConfigsAreAcceptedAndNameTheirDialect(String name) {
    assertThat(FgHandler.load(Shared.path("configs/" + name + ".json")).warnings())
        .anyMatch(warning -> warning.contains("--dialect rtp"));
  }

  @Test
  void packedSequenceAloneIsNoSignOfRtp() {
    assertThat(FgHandler.load(Shared.path("configs/tzrec-pairec-legacy.json")).warnings())
        .isEmpty();
  }

  @Test
  void listsEveryFaultOfTheHotelConfig() {
    Path config = Shared.path("configs/tzrec-hotel-dag.json");
    assertThatThrownBy(() -> FgHandler.load(config))
        .hasMessageContainingAll(
            "4 problems",
            "'weekday'",
            "'tmp_hotel_distance'",
            "'expr_100_seq__hotel_id_filter'",
            "'BucketOp'");
  }
}
