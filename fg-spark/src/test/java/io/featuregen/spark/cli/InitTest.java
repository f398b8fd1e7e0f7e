package io.featuregen.spark.cli;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.featuregen.core.testing.Shared;
import java.io.IOException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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

  @Test
  void tellsOutcomesIdsListsAndTimesApart() throws IOException {
    Random random = new Random(1);
    StringBuilder csv =
        new StringBuilder(
            ",request_id,user,item_id,hist_item_id,carets,json,tags,title,day,price,vectors,rating,leak,clicked,ts\n");
    for (int row = 0; row < 400; row++) {
      int[] n = random.ints(6, 1, 30).toArray();
      csv.append(
          String.format(
              Locale.ROOT,
              "%d,r%1$d,%d,%d,%d %d,a%4$d^b%5$d,\"[%4$d, %5$d]\",\"t%4$d, t%5$d\",\"Film no %1$d,"
                  + " The (19%4$d)\",\"Jan %4$d, 2020\",%s,\"0.5,%4$d;1.5,2\",%d,%d,%d,%d\n",
              row,
              n[0],
              n[1],
              n[2],
              n[3],
              row == 9 ? "NA" : n[4] + ".5",
              n[4] % 5,
              n[5] % 3 * n[4],
              Math.min(1, n[5] % 3),
              1_600_000_000 + 9973 * row));
    }
    write("in.csv", csv + "1,2\n");
    Outcome outcome = fg("init --input @in.csv --output @fg.json").succeeds();
    assertThat(outcome.err())
        .contains(
            "'leak' all but determines the label 'clicked'",
            "1 of 401 sampled rows cannot be read. The first: Line 402");
    assertThat(outcome.out()).contains("--input-schema 'json array<bigint>'", "split(tags, ', *')");
    assertThat(new ObjectMapper().readTree(read("fg.json")).get("reserves"))
        .map(JsonNode::asText)
        .containsExactly("_c0", "request_id", "day", "rating", "clicked", "ts");
    Map<String, JsonNode> features = features();
    assertThat(features)
        .containsOnlyKeys(
            "user", "item_id", "hist_item_id", "carets", "title", "price", "vectors", "leak");
    assertThat(features.get("user").toString()).contains("vocab");
    assertThat(features.get("item_id").at("/fit/vocab/shared"))
        .isEqualTo(features.get("hist_item_id").at("/fit/vocab/shared"))
        .isNotEqualTo(MissingNode.getInstance());
    assertThat(features.get("hist_item_id").get("sequence_delim").asText()).isEqualTo(" ");
    assertThat(features.get("carets").get("separator").asText()).isEqualTo("^");
    assertThat(features.get("title").has("separator")).isFalse();
    assertThat(features.get("price").toString()).contains("boundaries");
    assertThat(features.get("vectors").toString())
        .contains("sequence_raw_feature", "\"value_dimension\":2");

    String offered =
        outcome
            .out()
            .lines()
            .filter(line -> line.contains("expr_feature"))
            .collect(joining(",", "", ","));
    write("fg.json", read("fg.json").replace("\"features\" : [", "\"features\" : [" + offered));
    String next = outcome.out().replaceFirst("(?s).*Next: \\S+ ", "").strip();
    assertThat(fg(next.replace("fitted.json", "@fitted.json")).succeeds().out())
        .containsPattern("ts_hour +24 buckets")
        .containsPattern("ts_weekday +7 buckets");
  }

  @Test
  void idsThatNeverRepeatAreReservesUnlessTheyNameAnEntity() throws IOException {
    writeParquet(
        "in",
        "SELECT concat('o', id) order_id, concat('u', id) user_id, concat('r', int(id / 5))"
            + " ad_request_id FROM range(50)");
    fg("init --input @in --output @fg.json").succeeds();
    assertThat(new ObjectMapper().readTree(read("fg.json")).path("reserves"))
        .map(JsonNode::asText)
        .containsExactly("order_id", "ad_request_id");
  }

  @Test
  void readsMovieLensAndRecBole() throws IOException {
    write(
        "ratings.dat",
        IntStream.range(0, 300)
            .mapToObj(
                i -> i / 3 + "::" + i * 7 % 101 + "::" + (1 + i % 5) + "::" + (978_300_760 + i * i))
            .collect(joining("\n")));
    Outcome outcome = fg("init --input @ratings.dat --output @fg.json").succeeds();
    assertThat(outcome.out()).contains("from 300 rows", "--no-header");
    assertThat(features())
        .containsOnlyKeys("_c0", "_c1")
        .allSatisfy((name, feature) -> assertThat(feature.toString()).contains("id_feature"));

    write(
        "ml.inter",
        "user_id:token\tage:token\tclass:token_seq\tcount:float\trating:float\n"
            + "1\t20\tDrama War\t3\t4\n"
            + "2\t30\tWar\t5\t1\n");
    fg("init --input @ml.inter --output @fg.json --overwrite --label rating").succeeds();
    assertThat(features().get("age").toString()).contains("id_feature", "age:token");
    assertThat(features().get("class").get("separator").asText()).isEqualTo(" ");
    assertThat(read("fg.json")).contains("rating:float as rating", "label_fields");
  }

  @Test
  void draftsAPipelineConfigFromAQuery() throws IOException {
    writeParquet("in", "SELECT id % 2 bought, string(id % 7) level, id % 50 price FROM range(200)");
    assertThat(
            fg(
                    "init --input @in --output @pipeline.config --label sold --sql",
                    "SELECT bought sold, level, price FROM input")
                .succeeds()
                .out())
        .contains("run --config", "--sql 'SELECT bought sold");
    assertThat(read("pipeline.config"))
        .contains("label_fields: \"sold\"", "vocab_dict", "boundaries: 4.5");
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
