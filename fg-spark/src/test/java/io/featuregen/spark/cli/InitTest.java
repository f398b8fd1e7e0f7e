package io.featuregen.spark.cli;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.featuregen.core.testing.Shared;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class InitTest extends CommandTest {
  @Test
  void criteoBecomesFeaturesWithoutEditing() throws IOException {
    String input = " --input " + Shared.path("data/criteo_sample.txt");
    fg("init --output @fg.json" + input).succeeds();
    assertThat(
            features().values().stream()
                .collect(
                    groupingBy(
                        feature ->
                            feature.get("feature_name").asText().charAt(0)
                                + feature.get("feature_type").asText(),
                        Collectors.counting())))
        .isEqualTo(Map.of("Cid_feature", 26L, "Iraw_feature", 13L));
    fg("fit --config @fg.json --output @fitted.json" + input).succeeds();
    fg("run --config @fitted.json --output @out" + input).succeeds();
    assertThat(rows("out")).hasSize(200).allMatch(row -> row.startsWith("{'label':"));
  }

  @Test
  void choosesByTypeAndContentAndNeverReplacesUnasked() throws IOException {
    writeParquet(
        "in",
        "SELECT id user_id, string(id % 3) || 'x' city, id / 7 item_price, 'a|b' || id tags,"
            + " array(0.5F, float(id)) vector, '1;2;' || id clicks, map('a', 1) user_counts FROM"
            + " range(200)");
    assertThat(fg("init --input @in --output @fg.json").succeeds().out())
        .contains("lookup_feature", "user:user_counts", "Drafted 6 features");
    Map<String, JsonNode> features = features();
    assertThat(features.get("user_id").toString()).contains("user:user_id", "hash_bucket_size");
    assertThat(features.get("city").toString()).contains("vocab");
    assertThat(features.get("item_price").toString()).contains("item:item_price", "boundaries");
    assertThat(features.get("tags").get("separator").asText()).isEqualTo("|");
    assertThat(features.get("vector").get("value_dimension").asInt()).isEqualTo(2);
    assertThat(features.get("clicks").get("feature_type").asText())
        .isEqualTo("sequence_id_feature");
    fg("init --input @in --output @fg.json").fails("--overwrite");
    fg("fit --config @fg.json --input @in --output @fitted.json").succeeds();
    fg("run --config @fitted.json --input @in --output @out").succeeds();
  }

  private Map<String, JsonNode> features() throws IOException {
    Map<String, JsonNode> features = new HashMap<>();
    new ObjectMapper()
        .readTree(read("fg.json"))
        .get("features")
        .forEach(feature -> features.put(feature.get("feature_name").asText(), feature));
    return features;
  }
}
