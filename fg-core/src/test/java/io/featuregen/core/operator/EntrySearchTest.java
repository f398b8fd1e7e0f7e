package io.featuregen.core.operator;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.testing.Fg;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EntrySearchTest {
  /**
   * Few keys are searched for in the text; many keys, or rows that repeat it, have it split. The
   * alphabet is small, so that keys repeat, end alike and turn up within values.
   */
  @ParameterizedTest
  @ValueSource(strings = {"\u001d", ",", "=", "||"})
  void findsWhatAMapOfTheEntriesHolds(String separator) {
    Random random = new Random(separator.hashCode());
    FgHandler handler =
        FgHandler.parse(
            Fg.json(
                "{multi_val_sep: '"
                    + separator
                    + "', features: ["
                    + Fg.feature(
                        "lookup_feature",
                        "map: 'user:m', key: 'item:k', needDiscrete: true, needKey: false,"
                            + " need_prefix: false, value_dim: 0")
                    + "]}"),
            FgOptions.defaults().withDialect(FgOptions.Dialect.RTP));
    int hits = 0;
    for (int batch = 0; batch < 300; batch++) {
      List<String> texts = new ArrayList<>();
      List<List<String>> keys = new ArrayList<>();
      List<List<String>> expected = new ArrayList<>();
      int keysPerRow = 1 + random.nextInt(batch % 2 == 0 ? 2 : 12);
      int run = batch % 3 == 0 ? 10 : 1;
      while (texts.size() < 20) {
        List<String> entries =
            Stream.generate(() -> word(random, "ab:é")).limit(random.nextInt(60)).toList();
        texts.addAll(
            Collections.nCopies(
                run,
                entries.stream()
                    .map(entry -> entry + (random.nextInt(4) == 0 ? "\u001d" : separator))
                    .collect(joining())
                    .replaceFirst(
                        random.nextBoolean() ? "(\u001d|\\Q" + separator + "\\E)$" : "^", "")));
        Map<String, String> map = mapOf(entries);
        while (keys.size() < texts.size()) {
          List<String> wanted =
              Stream.generate(() -> key(random, entries)).limit(keysPerRow).toList();
          keys.add(wanted);
          expected.add(
              wanted.stream()
                  .map(key -> map.getOrDefault(key, ""))
                  .filter(value -> !value.isEmpty())
                  .toList());
        }
      }
      assertThat(handler.process(Map.of("m", texts, "k", keys)).lists().get("f"))
          .isEqualTo(expected);
      hits += expected.stream().mapToInt(List::size).sum();
    }
    assertThat(hits).isGreaterThan(1000);
  }

  private static Map<String, String> mapOf(List<String> entries) {
    Map<String, String> map = new HashMap<>();
    for (String entry : entries) {
      String[] parts = entry.split(":", 2);
      if (!parts[0].isEmpty()) {
        map.put(parts[0], parts.length == 2 ? parts[1] : "");
      }
    }
    return map;
  }

  private static String key(Random random, List<String> entries) {
    return entries.isEmpty() || random.nextBoolean()
        ? word(random, "ab:")
        : entries.get(random.nextInt(entries.size())).split(":", 2)[0];
  }

  private static String word(Random random, String letters) {
    return random
        .ints(random.nextInt(random.nextBoolean() ? 5 : 24), 0, 2 * letters.length())
        .mapToObj(i -> String.valueOf(letters.charAt(i < letters.length() ? i : 0)))
        .collect(joining());
  }
}
