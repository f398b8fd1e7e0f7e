package io.featuregen.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.testing.ConformanceCase;
import io.featuregen.core.testing.Fg;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The real record.py, against a stand-in for pyfg. */
class ProbeTest extends ProcessTest {
  private static final String WORDS =
      "{feature_name: 'word', feature_type: 'id_feature', expression: 'user:w', vocab_file:"
          + " '../words.txt'}";
  private static final String BUCKETS =
      "{feature_name: 'price', feature_type: 'raw_feature', expression: 'item:p', boundaries: [0.1,"
          + " 10]}";
  private static final String ABORTS =
      "{feature_name: 'pair', feature_type: 'combo_feature', expression: ['user:w', 'item:p'],"
          + " need_prefix: true, default_value: 'x'}";

  @BeforeEach
  void writeKit() {
    write("words.txt", "red\nblue\n");
    write("my/fg.json", Fg.config(WORDS + "," + BUCKETS + "," + ABORTS));
    write("in.csv", "W,p\nblue,12.5\n,\nred,3\n");
    assertThat(fg("probe --config @my/fg.json --input @in.csv --output @kit").succeeds().out())
        .contains("holds 2 rows of your data");
    environment.put(
        "PYTHONPATH", Path.of("src/test/resources/stand-in").toAbsolutePath().toString());
    environment.put("PYTHONDONTWRITEBYTECODE", "1");
  }

  @Test
  void abortsAreCountedApartAndHideNothingElse() throws Exception {
    assertThat(compare("").succeeds().out())
        .doesNotContain("differs", "refuted")
        .containsPattern("word: \\d+ rows, such as w='abc': its process died")
        .containsPattern("pair: .* refused the feature's config")
        .containsPattern("confirmed +unknown_word")
        .containsPattern("confirmed +empty_parts")
        .containsPattern("not reached +default_prefix")
        .contains("pyfg 0.0-stand-in, std hash");
    assertThat(list("kit")).doesNotContain("differences.jsonl");
  }

  @ParameterizedTest
  @ValueSource(strings = {"unknown_word", "empty_parts"})
  void namesTheRuleThatIsRefuted(String rule) throws Exception {
    Outcome outcome = compare(rule);
    assertThat(outcome.status()).isOne();
    assertThat(outcome.out().lines())
        .filteredOn(line -> line.contains("refuted"))
        .singleElement()
        .asString()
        .contains(rule);
  }

  @Test
  void findsAValueOnABoundaryAndSavesTheCase() throws Exception {
    assertThat(compare("open_boundaries").out().lines())
        .filteredOn(line -> line.contains("differs"))
        .singleElement()
        .asString()
        .matches(
            "price differs in 4 of \\d+ rows, such as p='0.1': pyfg gives \\[0], featuregen \\[1]");
    ConformanceCase saved =
        new ConformanceCase(new ObjectMapper().readTree(read("kit/differences.jsonl")));
    FgHandler handler =
        FgHandler.parse(saved.json().get("config").toString(), FgOptions.defaults());
    assertThatThrownBy(
            () ->
                saved.verify(handler.tableSchema(), handler.process(saved.columns()).lists()::get))
        .hasMessageContaining("expected [[0]] but was [[1]]");
  }

  @Test
  void recordsTheHashThatPyfgRanWith() throws Exception {
    environment.put("USE_FARM_HASH_TO_BUCKETIZE", "true");
    assertThat(compare("").err()).contains("Pass --hash farm");
  }

  @Test
  void refusesWhatIsMissingOrStale() throws Exception {
    fg("probe --compare @kit").fails("record.py' where pyfg is installed");
    fg("probe --config @my/fg.json --output @kit").fails("--overwrite");
    fg("probe --config @my/fg.json --output @my --overwrite").fails("new or empty folder");
    compare("").succeeds();
    write("kit/rows.json", read("kit/rows.json").replace("abc", "abd"));
    fg("probe --compare @kit").fails("is of other rows");
    environment.remove("PYTHONPATH");
    shell("python3 -S kit/record.py").fails("cannot import pyfg");
  }

  @Test
  void everyRuleThatRowsAreMadeForIsDocumented() throws IOException {
    fg("probe --config ../conf/shop/torcheasyrec.json --output @shop").succeeds();
    JsonNode rows =
        JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build()
            .readTree(read("shop/rows.json"));
    String page = Files.readString(ROOT.resolve("docs/compatibility.md"));
    assertThat(
            rows.findValues("rules").stream()
                .flatMap(rules -> StreamSupport.stream(rules.spliterator(), false))
                .filter(JsonNode::isTextual)
                .distinct())
        .hasSizeGreaterThan(10)
        .allMatch(rule -> page.contains("`" + rule.asText() + "`"));
  }

  private Outcome compare(String fault) throws Exception {
    shell("STAND_IN_FAULT=" + fault + " python3 kit/record.py").succeeds();
    return fg("probe --compare @kit");
  }
}
