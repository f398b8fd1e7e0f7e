package io.featuregen.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.featuregen.core.testing.Fg;
import io.featuregen.spark.testing.SharedSpark;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FitTest extends CommandTest {
  private static final String FIT = "fit --config @fg.json --input @in --output ";

  @Test
  void fitsWhatTheBinnerWouldSee() throws IOException {
    writeParquet(
        "in",
        "SELECT id + 1 n, if(id < 95, 0, id) skewed, concat('a;b;', if(id < 2, 'rare', 'c')) s FROM"
            + " range(0, 100, 1, 4)");
    config(
        "",
        """
        {feature_name: 'n', feature_type: 'raw_feature', expression: 'user:n', normalizer: 'method=expression,expr=x/10', fit: {boundaries: 4}},
        {feature_name: 'skewed', feature_type: 'raw_feature', expression: 'user:skewed', fit: {boundaries: 4}},
        {feature_name: 'of_bucket', feature_type: 'id_feature', expression: 'feature:n', fit: {vocab: {max_size: 2}}},
        {sequence_name: 'g', features: [{feature_name: 's', feature_type: 'id_feature', expression: 'const:x;y;y', sequence_fields: ['x;y;y'], default_value: '0', fit: {vocab: {}}}]},
        {feature_name: 's', feature_type: 'sequence_id_feature', expression: 'user:s', default_value: '0', fit: {vocab: {min_count: 5}}}
        """);
    run("").fails("Run 'fg fit'");
    fg(FIT + "@fitted.json").succeeds();
    JsonNode features = new ObjectMapper().readTree(read("fitted.json")).get("features");
    assertThat(
            Stream.of(
                    "/0/boundaries",
                    "/1/boundaries",
                    "/2/vocab_dict",
                    "/3/features/0/vocab_dict",
                    "/4/vocab_dict",
                    "/4/default_bucketize_value")
                .map(path -> features.at(path).toString().replace("\"", "")))
        .containsExactly(
            "[2.55,5.05,7.55]", "[47.5,96.5,97.5]", "{0:1,1:2}", "{y:1,x:2}", "{a:1,b:2,c:3}", "0");
    assertThat(read("fitted.json")).doesNotContain("\"fit\"");
    fg(FIT + "@again.json --split-size 0.0001").succeeds();
    assertThat(read("again.json")).isEqualTo(read("fitted.json"));
  }

  @Test
  void extendingKeepsEveryOldIdAndBoundary() throws IOException {
    config(
        "'id'",
        """
        {feature_name: 'w', feature_type: 'id_feature', expression: 'user:w', value_dim: 1, fit: {vocab: {}}},
        {feature_name: 'n', feature_type: 'raw_feature', expression: 'user:id', fit: {boundaries: 3}}
        """);
    writeParquet("in", "SELECT id, concat('w', id) w FROM range(1000, 2500)");
    fg(FIT + "@model/fg.json").succeeds();
    assertThat(list("model")).hasSize(2);
    fg("run --config @model/fg.json --input @in --output @before").succeeds();
    writeParquet("later", "SELECT id, concat('w', id) w FROM range(1500)");
    fg("fit --config @fg.json --input @later --output @model/fg.json")
        .fails("exists and differs", "--extend");
    assertThat(
            fg("fit --config @fg.json --input @later --output @model/fg.json --extend"
                    + " @model/fg.json")
                .succeeds()
                .out())
        .contains("2500 words, 1000 of them new");
    fg("run --config @model/fg.json --input @in --output @after").succeeds();
    assertThat(rows("after")).isEqualTo(rows("before"));
  }

  @Test
  void explainsWhatCannotBeFitted() {
    write("in", "a,b\n1,\n1,\n");
    config(
        "",
        """
        {feature_name: 'a', feature_type: 'raw_feature', expression: 'user:a', fit: {boundaries: 3}},
        {feature_name: 'b', feature_type: 'raw_feature', expression: 'user:b', fit: {boundaries: 3}},
        {feature_name: 'c', feature_type: 'id_feature', expression: 'user:b', fit: {vocab: {}}}
        """);
    fg(FIT + "@fitted.json")
        .fails("'a': it is constant, 1", "'b': it has no finite value", "'c': it has no value");
    config("", Fg.feature("raw_feature", "expression: 'user:a', fit: {boundaries: 1}"));
    fg("check --config @fg.json").fails("in 'fit', 'boundaries' must be at least 2");
  }

  @Test
  void fitReadsOnlyWhatItNeeds() {
    config("", Fg.feature("raw_feature", "expression: 'user:n', fit: {boundaries: 2}"));
    SharedSpark.spark()
        .sql(
            "CREATE OR REPLACE VIEW guarded AS SELECT id - 5 n, string(raise_error('read')) other"
                + " FROM range(10)");
    assertThat(
            fg("fit --config @fg.json --input table:guarded --output @fitted.json --on-bad-value"
                    + " default")
                .succeeds()
                .out())
        .contains("2 buckets");
  }

  @Test
  void frequentValuesGetBucketsOfTheirOwnAndNullsCount() throws IOException {
    writeParquet(
        "in",
        "SELECT if(id % 9 = 0, null, id % 2) flag, CASE WHEN id < 2000 THEN 1 WHEN id < 9300 THEN 3"
            + " ELSE id END tail, if(id % 10 = 0, id + 5, null) rare, id even FROM range(0, 10000,"
            + " 1, 3)");
    config(
        "",
        String.join(
            ",",
            fitted("flag", "default_value: '-1', fit: {boundaries: 10}"),
            fitted("tail", "fit: {boundaries: 6}"),
            fitted("rare", "fit: {boundaries: 5}"),
            fitted("even", "fit: {boundaries: 4}")));
    assertThat(fit().findValues("boundaries"))
        .map(JsonNode::toString)
        .containsExactly(
            "[-0.5,0.5]",
            "[2,4651.5,9474.5,9649.5,9824.5]",
            "[2.5,2500,5000,7500]",
            "[2499.5,4999.5,7499.5]");
  }

  @Test
  void normalizerDefaultAndBoundariesComeFromOnePass() throws IOException {
    writeParquet(
        "in",
        "SELECT double(x) a, double(x) b, double(x) c FROM VALUES 2, 4, 4, 4, 5, 5, 7, 9, null,"
            + " null t(x)");
    config(
        "",
        String.join(
            ",",
            fitted(
                "a",
                "default_value: '100', fit: {normalizer: 'zscore', default: 'median', boundaries:"
                    + " 10}"),
            fitted("b", "fit: {normalizer: 'minmax', default: 'mean'}"),
            fitted("c", "boundaries: [5], fit: {default: 'mean'}")));
    run("--no-bucketize").fails("a normalizer or a default");
    JsonNode features = fit();
    assertThat(features.findValuesAsText("normalizer"))
        .containsExactly("method=zscore,mean=5,standard_deviation=2", "method=minmax,min=2,max=9");
    assertThat(features.findValuesAsText("default_value"))
        .containsExactly("-0.25", "0.42857143", "5");
    assertThat(features.findValues("boundaries"))
        .map(JsonNode::toString)
        .containsExactly("[-1,-0.375,-0.125,0.5,1.5]", "[5]");
    writeParquet("in", "SELECT id a, id b, id c FROM range(50)");
    fg(FIT + "@extended.json --extend @fitted.json").succeeds();
    assertThat(new ObjectMapper().readTree(read("extended.json")).get("features"))
        .isEqualTo(features);
  }

  @Test
  void implicitDefaultStaysOutOfAFittedMean() throws IOException {
    config(
        "",
        "{feature_name: 'f', feature_type: 'kv_dot_product', query: 'user:q', document: 'item:d',"
            + " fit: {default: 'mean'}}");
    writeParquet(
        "in", "SELECT * FROM VALUES ('a:10', 'a:1'), ('a:20', 'a:1'), (null, 'a:1') AS t(q, d)");
    assertThat(fg("fit --config @fg.json --input @in --output @fitted.json").succeeds().out())
        .contains("default 15");
  }

  @Test
  void extendingRefusesValuesThatTheOldBoundariesDoNotFit() {
    String price =
        "{feature_name: 'f', feature_type: 'raw_feature', expression: 'item:price', fit:"
            + " {boundaries: 2%s}}";
    String fit = "fit --config @fg.json --input @in --output ";
    writeParquet("in", "SELECT double(id) price FROM range(10)");
    config("", price.formatted(", normalizer: 'zscore'"));
    fg(fit + "@old.json").succeeds();
    config("", price.formatted(""));
    fg(fit + "@new.json --extend @old.json").fails("another normalizer");
    config("", price.formatted(", normalizer: 'zscore', default: 'mean'"));
    fg(fit + "@new.json --extend @old.json").fails("no default in the config to extend");
  }

  @Test
  void filesFromOtherFoldersKeepApart() throws IOException {
    String word =
        "{feature_name: '%s', feature_type: 'id_feature', expression: 'item:w', value_dim: 1,"
            + " vocab_file: '%s', default_bucketize_value: 0}";
    write("conf/words.txt", "x\na\nb\n");
    write("items/words.txt", "x\nb\na\n");
    write(
        "conf/fit.json",
        Fg.json(
            "{features: ["
                + word.formatted("own", "words.txt")
                + ", "
                + word.formatted("other", "../items/words.txt")
                + ", {feature_name: 'v', feature_type: 'id_feature', expression: 'item:w',"
                + " value_dim: 1, fit: {vocab: {}}}]}"));
    writeParquet("in", "SELECT 'a' w");
    for (String output : List.of("conf/fg.json", "far/away/fg.json", "far/pipeline.config")) {
      fg("fit --config @conf/fit.json --input @in --overwrite --output @" + output).succeeds();
      fg("run --input @in --output @out --overwrite --config @" + output).succeeds();
      assertThat(rows("out")).containsExactly("{'other':2,'own':1,'v':1}");
    }
  }

  @Test
  void sharedVocabularyGivesAnItemOneIdAndOneEmbedding() throws IOException {
    String item =
        "{feature_name: 'item', feature_type: 'id_feature', expression: 'item:item', value_dim: 1,"
            + " fit: {vocab: {shared: 'items'}}},{feature_name: 'seen', feature_type:"
            + " 'sequence_id_feature', expression: 'user:seen', value_dim: 1, default_value: '0',"
            + " fit: {vocab: {shared: 'items'}}}";
    config("", item);
    write("in", "item,seen\na,b;c;b\nc,b\n");
    assertThat(fit().findValues("vocab_dict"))
        .map(JsonNode::toString)
        .hasSize(2)
        .containsOnly("{\"b\":1,\"c\":2,\"a\":3}");
    write("in", "item,seen\nd,e;e\n");
    fg(FIT + "@fitted.json --extend @fitted.json").succeeds();
    fg("run --config @fitted.json --input @in --output @out --trainer torcheasyrec").succeeds();
    assertThat(rows("out")).containsExactly("{'item':5,'seen':[4,4]}");
    assertThat(read("out/_fg_pipeline.config").split("embedding_name: \"items_shared\"", -1))
        .hasSize(3);

    config("", item.replace("shared: 'items'", ""));
    fit();
    config("", item);
    fg(FIT + "@other.json --extend @fitted.json").fails("its ids differ from those of 'item'");
  }

  @Test
  void wordsWithSpacesStayOutOfFilesAndOurKeysAreChecked() throws IOException {
    writeParquet("in", "SELECT concat(if(id = 7, 'a\u3000', 'a'), id) w FROM range(1100)");
    config("", Fg.feature("id_feature", "expression: 'user:w', fit: {vocab: {}}"));
    assertThat(fit().get(0).get("vocab_dict")).hasSize(1100);
    config(
        "", Fg.feature("id_feature", "expression: 'user:w', fit: {vocab: {min_freq: 2}, top: 1}"));
    fg("check --config @fg.json")
        .fails("the key 'min_freq' is unknown", "the key 'top' is unknown");
  }

  private static String fitted(String column, String keys) {
    return "{feature_name: '%s', feature_type: 'raw_feature', expression: 'user:%1$s', %s}"
        .formatted(column, keys);
  }

  private JsonNode fit() throws IOException {
    fg(FIT + "@fitted.json --overwrite").succeeds();
    return new ObjectMapper().readTree(read("fitted.json")).get("features");
  }
}
