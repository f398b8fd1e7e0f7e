package io.featuregen.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.featuregen.core.error.ConfigException;
import io.featuregen.core.testing.Fg;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** These run in the small heap that the build gives all tests of this module. */
class LimitsTest {
  private static final String COMBO =
      Fg.feature(
          "combo_feature", "expression: ['user:a', 'user:a', 'user:a'], hash_bucket_size: 10");

  @Test
  void comboStopsAtAMillionValues() {
    assertThat(message(COMBO, Collections.nCopies(5000, "x")))
        .contains("more combinations than the limit of 1000000");
  }

  @Test
  void rowThatOutgrowsTheBuffersIsABadValue() {
    assertThat(message(COMBO, Collections.nCopies(90, "x".repeat(10_000))))
        .contains("Feature 'f'", "is too large");
  }

  @Test
  void largeRowsAreTakenAFewAtATime() {
    FgHandler handler =
        Fg.handler(
            Fg.feature(
                "id_feature", "expression: 'user:a', hash_bucket_size: 10, need_prefix: true"));
    assertThat(
            handler
                .process(Map.of("a", Collections.nCopies(1000, "x".repeat(1 << 20))))
                .lists()
                .get("f"))
        .hasSize(1000);
  }

  @Test
  void editDistanceRefusesLongTexts() {
    String feature =
        Fg.feature(
            "custom_feature", "operator_name: 'EditDistance', expression: ['user:a', 'user:a']");
    assertThat(message(feature, "x".repeat(10_001))).contains("longer than the limit of 10000");
  }

  @Test
  void formulasAndJsonNestOnlySoFar() {
    for (String formula :
        List.of(
            "(".repeat(40_000) + "1",
            "-".repeat(40_000) + "1",
            "1^".repeat(40_000) + "1",
            "abs(".repeat(20_000),
            "1?1:".repeat(20_000))) {
      Fg.expect(
          Fg.feature("expr_feature", "expression: '" + formula + "'"),
          "",
          "!nested deeper than the limit of 200");
    }
    Fg.expect(
        Fg.feature(
            "expr_feature", "variables: ['user:a'], expression: '" + "a+".repeat(40_000) + "a'"),
        "a: 1",
        "[40001]");
    assertThatThrownBy(() -> FgHandler.parse("[".repeat(100_000), FgOptions.defaults()))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("nesting depth");
  }

  @Test
  void hugeConfigIsRefusedUnread(@TempDir Path folder) throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(folder.resolve("fg.json").toFile(), "rw")) {
      file.setLength(3L << 30);
    }
    assertThatThrownBy(() -> FgHandler.load(folder.resolve("fg.json")))
        .hasMessageContaining("limit of 32 MB");
  }

  @Test
  void vocabularyOfFiveMillionWords(@TempDir Path folder) throws IOException {
    Path words =
        Files.write(
            folder.resolve("words"),
            (Iterable<String>) IntStream.range(0, 5_000_000).mapToObj(i -> "item" + i)::iterator);
    Fg.expect(
        Fg.feature("id_feature", "expression: 'user:a', vocab_file: '" + words + "'"),
        "a: 'item4999999␝item17␝other'",
        "[4999999, 17, 5000000]");
  }

  private static String message(String feature, Object cell) {
    return Fg.handler(feature).process(Map.of("a", List.of(cell))).status().message();
  }
}
