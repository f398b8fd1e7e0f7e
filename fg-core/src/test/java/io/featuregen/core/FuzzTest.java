package io.featuregen.core;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.featuregen.core.error.ConfigException;
import io.featuregen.core.testing.Fg;
import io.featuregen.core.text.NumberParser;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Whatever our parsers are given, the outcome is a result or one of our own errors. */
@Timeout(60)
class FuzzTest {
  private static final int TRIES = 4000;
  private static final List<String> ODD_VALUES =
      List.of(
          "null",
          "[]",
          "{}",
          "[[]]",
          "[null]",
          "''",
          "-1",
          "0",
          "1e99",
          "2147483647",
          "true",
          "'x'",
          "':'",
          "'feature:f'",
          "'const:'",
          "['user:a']",
          "{a: {}}",
          "'ALL'",
          "'\\u0000'");

  private final Random random = new Random(20260101);

  @Test
  void formulas() {
    String[] tokens =
        "a b 1 0.5 1e 1e999 . ( ) ( ) , + - * / ^ ? : | && == < sin max dot rnd len _pi 中 $"
            .split(" ");
    assertThat(
            successes(
                () ->
                    Fg.config(
                        Fg.feature(
                            "expr_feature",
                            "variables: ['user:a', 'user:b'], value_type: 'int32', expression: "
                                + quoted(soup(tokens, 6))))))
        .isPositive();
  }

  @Test
  void normalizers() {
    String[] tokens =
        "method= log10 zscore minmax expression ,expr= ,mean= ,standard_deviation= ,min= ,max= ,threshold= , = x 0 1 -1 nan ( )"
            .split(" ");
    assertThat(
            successes(
                () ->
                    Fg.config(
                        Fg.feature(
                            "raw_feature",
                            "expression: 'user:a', normalizer: "
                                + quoted("method=" + soup(tokens, 5))))))
        .isPositive();
  }

  @Test
  void configsWithWrongValues() throws IOException {
    List<String> examples = OperatorDocsTest.features();
    List<String> keys =
        Pattern.compile("\"(\\w+)\":")
            .matcher(String.join("", examples))
            .results()
            .map(match -> match.group(1))
            .distinct()
            .toList();
    assertThat(
            successes(
                () ->
                    Fg.config(
                        pick(examples).replaceFirst("}\\s*$", "")
                            + ", "
                            + pick(keys)
                            + ": "
                            + pick(ODD_VALUES)
                            + ", "
                            + pick(keys)
                            + ": "
                            + pick(ODD_VALUES)
                            + "}")))
        .isPositive();
  }

  @Test
  void configsWithBrokenSyntax() throws IOException {
    List<String> examples = OperatorDocsTest.features();
    assertThat(
            successes(
                () -> {
                  StringBuilder config = new StringBuilder(Fg.config(pick(examples)));
                  int at = random.nextInt(config.length());
                  return config
                      .replace(
                          at,
                          at + random.nextInt(3),
                          soup("{ } [ ] \" : , \\ 1e9999999999 -".split(" "), 2))
                      .toString();
                }))
        .isPositive();
  }

  @Test
  void cellsOfEntriesMatchesAndNumbers() {
    FgHandler handler =
        Fg.handler(
            """
            {feature_name: 'l', feature_type: 'lookup_feature', map: 'user:a', key: 'user:b', value_dim: 2},
            {feature_name: 'm', feature_type: 'match_feature', user: 'user:a', category: 'ALL', item: 'ALL', match_type: 'multihit'},
            {feature_name: 'h', feature_type: 'match_feature', user: 'user:a', category: 'ALL', item: 'user:b', needWeighting: true},
            {feature_name: 'k', feature_type: 'kv_dot_product', query: 'user:a', document: 'user:b', kv_delimiter: '::'},
            {feature_name: 'w', feature_type: 'sequence_id_feature', expression: 'user:a', weighted: true, num_buckets: 5},
            {feature_name: 'r', feature_type: 'raw_feature', expression: 'user:a', value_type: 'int32'}
            """,
            FgOptions.defaults().withOnBadValue(FgOptions.OnBadValue.DEFAULT));
    String[] tokens = {
      "1",
      "2",
      "a",
      ":",
      ":",
      "^",
      "|",
      ",",
      ";",
      "\u001d",
      " ",
      "-",
      ".",
      "e",
      "nan",
      "中",
      "\ud83d",
      "99999999999999999999"
    };
    FgResult result =
        handler.process(
            Map.of(
                "a",
                Stream.generate(() -> soup(tokens, 12)).limit(50_000).toList(),
                "b",
                Stream.generate(() -> soup(tokens, 3)).limit(50_000).toList()));
    assertThat(result.lists().values()).allSatisfy(column -> assertThat(column).hasSize(50_000));
  }

  @Test
  void numbersReadAsJavaReadsThem() {
    String[] tokens = "0 1 7 9 123456789 . . e E - +".split(" ");
    for (int i = 0; i < 50_000; i++) {
      String text = soup(tokens, 6);
      Double expected = com.google.common.primitives.Doubles.tryParse(text);
      Double actual = NumberParser.parseOrNull(text);
      assertThat(actual == null ? null : actual + 0.0)
          .as(text)
          .isEqualTo(expected == null ? null : expected + 0.0);
    }
  }

  /** Any exception but ours ends the test. */
  private int successes(Supplier<String> configs) {
    int count = 0;
    for (int i = 0; i < TRIES; i++) {
      String config = configs.get();
      try {
        FgHandler handler =
            FgHandler.parse(
                config, FgOptions.defaults().withOnBadValue(FgOptions.OnBadValue.DEFAULT));
        Map<String, List<?>> row = new HashMap<>();
        Stream.of(handler.userInputs(), handler.itemInputs())
            .flatMap(Set::stream)
            .forEach(name -> row.put(name, List.of("1", "", "2\u001d3;4")));
        count += handler.process(row).status().ok() ? 1 : 0;
      } catch (ConfigException e) {
        assertThat(e.getMessage()).as(config).doesNotContain("Exception");
      } catch (RuntimeException e) {
        throw new AssertionError(config, e);
      }
    }
    return count;
  }

  private String soup(String[] tokens, int most) {
    return Stream.generate(() -> pick(List.of(tokens)))
        .limit(random.nextInt(most + 1))
        .collect(joining());
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static String quoted(String text) {
    return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
  }
}
