package io.featuregen.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.featuregen.core.testing.Fg;
import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReportAndCheckTest extends CommandTest {
  private static final String FEATURES =
      PRICE
          + """
          , {feature_name: '<b>never</b>', feature_type: 'lookup_feature', map: 'const:x:1', key: 'item:tag', default_value: '0'},
          {feature_name: 'same', feature_type: 'id_feature', expression: 'const:x'},
          {feature_name: 'absent', feature_type: 'id_feature', expression: 'const:', default_value: 'x'},
          {feature_name: 'crowded', feature_type: 'raw_feature', expression: 'item:price', boundaries: [2], default_value: '5'},
          {feature_name: 'word', feature_type: 'id_feature', expression: 'item:tag', vocab_list: ['t0', 't1']},
          {feature_name: 'hits', feature_type: 'lookup_feature', map: 'const:t0:1', key: 'item:tag'}
          """;

  @Test
  void reportCountsAndWarns() throws IOException {
    writeParquet(
        "in",
        "SELECT if(id < 10, null, id - 9) price, concat('t', id % 4) tag FROM range(0, 100, 1, 2)");
    config("", FEATURES);
    assertThat(run("").succeeds().err())
        .contains(
            "never</b>': the lookup never hits.",
            "'same': it is constant.",
            "'absent': it is always the default.",
            "'crowded': nearly all values (99.0%)")
        .doesNotContain("'p'");
    assertThat(
            Stream.of(
                    "/version",
                    "/features/0/missing_share",
                    "/features/0/min",
                    "/features/0/mean",
                    "/features/0/max",
                    "/features/4/buckets",
                    "/features/5/oov_rate",
                    "/features/5/lengths",
                    "/features/6/hit_rate")
                .map(report()::at)
                .map(JsonNode::toString))
        .containsExactly("1", "0.1", "1.0", "45.5", "90.0", "[1,99]", "0.5", "[0,100]", "0.25");
    assertThat(read("out/_fg_report.html"))
        .contains("&lt;b&gt;never&lt;/b&gt;")
        .doesNotContain("<b>never", "http:", "https:");
  }

  @Test
  void pageCountsStubsApartAndEndsAnAxisAtTheLastBucket() throws IOException {
    config(
        "",
        "{feature_name: 's', feature_type: 'raw_feature', expression: 'item:price', stub_type:"
            + " true}, {feature_name: 'b', feature_type: 'raw_feature', expression: 'feature:s',"
            + " boundaries: [1, 2, 3, 4]}");
    writeParquet("in", "SELECT id price FROM range(6)");
    run("").succeeds();
    assertThat(read("out/_fg_report.html"))
        .contains("<h2>1 feature and 1 stub</h2>", "<span>0</span>bucket<span>4</span>")
        .doesNotContain("Hit rate");
  }

  @Test
  void reportsAreRankedByDrift() {
    config("", FEATURES);
    writeParquet("in", "SELECT id price, concat('t', id % 4) tag FROM range(100)");
    run("--report @before").succeeds();
    writeParquet("in", "SELECT id + 500 price, concat('t', id % 4) tag FROM range(100)");
    run("--overwrite").succeeds();
    assertThat(fg("diff @before/_fg_report.json @out").succeeds().out().lines().toList())
        .element(1)
        .asString()
        .matches(" +0.945 +p +mean 49.5 -> 549.5");
    fg("diff @in @out").fails("pass --key");
    write("future.json", Fg.json("{version: 2, run: {}}"));
    fg("diff @future.json @out").fails("needs a newer featuregen");
  }

  @Test
  void checkSaysHowSureWeAre() {
    config(
        "'p'",
        PRICE
            + ", {feature_name: 'a\"]', feature_type: 'slice_feature', expression: 'feature:p',"
            + " slice: '0'}");
    Outcome outcome = fg("check --config @fg.json").succeeds();
    assertThat(outcome.out())
        .containsPattern("item +price")
        .containsPattern("p +float")
        .contains("slice: slice follows Python's rules");
    assertThat(outcome.err()).contains("Warning: Reserve 'p' has the name of a feature");
    fg("check --config @fg.json --strict").fails("--strict allows no warning");
    fg("check --config @fg.json --strict --output-merged-str").succeeds();
    assertThat(fg("check --config @fg.json --graph").out())
        .startsWith("flowchart LR")
        .contains("n1[\"a#34;#93;<br>slice_feature\"]", "n2 --> n0", "n0 --> n1");
  }

  @Test
  void checkWithAnInputKnowsItsTypes() {
    writeParquet("in", "SELECT 0.5D price");
    config("", Fg.feature("id_feature", "expression: 'item:price', hash_bucket_size: 9"));
    assertThat(fg("check --config @fg.json").out()).doesNotContain("float_text");
    assertThat(fg("check --config @fg.json --input @in").succeeds().out()).contains("float_text");
  }

  @Test
  void previewShowsBadValuesWithoutStopping() {
    config("'id'", PRICE);
    write("in", "id,price\n1,x\n2\n3,0.5\n4,4\n");
    assertThat(fg("preview --config @fg.json --input @in").succeeds().out())
        .contains("Row 1  id=1", "! Feature 'p': bad value", "! Line 3", "p  0.5  <- price=0.5")
        .doesNotContain("Row 4");
  }

  @Test
  void integersOutOfRangeAreCountedAndWarnedOf() throws IOException {
    write("in", "id,n\n1,3\n2,5\n3,\n4,-1\n");
    config(
        "", Fg.feature("id_feature", "expression: 'item:n', num_buckets: 5, default_value: '-7'"));
    assertThat(run("").succeeds().err()).contains("'f': 3 values outside num_buckets got bucket 0");
    assertThat(report().at("/features/0/out_of_range").asInt()).isEqualTo(3);
    assertThat(rows("out")).containsExactly("{'f':[0]}", "{'f':[0]}", "{'f':[0]}", "{'f':[3]}");
  }

  @Test
  void checkNamesTheSchemaThatMakesCsvAgreeWithParquet() {
    config("", Fg.feature("raw_feature", "expression: 'item:age', boundaries: [0]") + "," + PRICE);
    write("in", "price,age\n1,\n");
    assertThat(fg("check --config @fg.json --input @in").succeeds().out())
        .containsPattern("f +reads age")
        .contains("--input-schema 'age double'");
    assertThat(fg("check --config @fg.json --input @in --input-schema", "age double").out())
        .doesNotContain("--input-schema");
    run("--input-schema", "age double").succeeds();
    assertThat(rows("out")).containsExactly("{'f':1,'p':1.0}");
  }

  @Test
  void checkWarnsOfAColumnTypeThatPyfgRefuses() {
    writeParquet("in", "SELECT 1Y price");
    config("", PRICE);
    assertThat(fg("check --config @fg.json --input @in").succeeds().err())
        .contains("column 'price' of type tinyint runs here, but pyfg refuses it");
  }

  @Test
  void deviationOfLargeNumbersKeepsItsDigits() throws IOException {
    writeParquet("in", "SELECT double(1790000000000 + id % 2) price FROM range(0, 1000, 1, 2)");
    config("", Fg.feature("raw_feature", "expression: 'item:price', value_type: 'double'"));
    run("").succeeds();
    assertThat(report().at("/features/0/std").asDouble()).isEqualTo(0.5);
  }
}
