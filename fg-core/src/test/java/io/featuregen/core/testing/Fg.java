package io.featuregen.core.testing;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.FgResult;
import io.featuregen.core.error.ConfigException;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.NumberText;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/** Runs features that are written in relaxed JSON: bare keys, single quotes, and ␝ for U+001D. */
public final class Fg {
  private static final ObjectMapper RELAXED =
      JsonMapper.builder()
          .enable(
              JsonReadFeature.ALLOW_SINGLE_QUOTES,
              JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES,
              JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
              JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
          .build();

  private Fg() {}

  /** Strict JSON. */
  public static String json(String relaxed) {
    return read(relaxed, JsonNode.class).toString();
  }

  /** The config of some features, separated by commas. */
  public static String config(String features) {
    return json("{features: [" + features + "]}");
  }

  public static FgHandler handler(String features) {
    return handler(features, FgOptions.defaults());
  }

  public static FgHandler handler(String features, FgOptions options) {
    return FgHandler.parse(config(features), options);
  }

  /** A feature named f. */
  public static String feature(String type, String keys) {
    return "{feature_name: 'f', feature_type: '" + type + "', " + keys + "}";
  }

  /** The columns of one row. */
  public static Map<String, List<?>> row(String cells) {
    Map<String, List<?>> columns = new LinkedHashMap<>();
    Map<?, ?> parsed = read(cells.startsWith("{") ? cells : "{" + cells + "}", Map.class);
    parsed.forEach((name, value) -> columns.put((String) name, Collections.singletonList(value)));
    return columns;
  }

  /** The last feature's value for one row as text, or the message of the failure. */
  public static String value(FgHandler handler, String cells) {
    FgResult result = handler.process(row(cells));
    List<String> names = handler.allFeatureNames();
    return result.status().ok()
        ? text(result.lists().get(names.get(names.size() - 1)).get(0))
        : result.status().message();
  }

  public static String value(String features, String cells) {
    return value(handler(features), cells);
  }

  public static String text(Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(Fg::text).collect(joining(", ", "[", "]"));
    }
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(pair -> pair.getKey() + ": " + text(pair.getValue()))
          .collect(joining(", ", "{", "}"));
    }
    return value == null ? "null" : Messages.visible(NumberText.of(value));
  }

  /**
   * One test for each line {@code keys => row => value} of a table. A value that starts with ! is
   * part of an error message, and a line without keys repeats those above it.
   */
  public static Stream<DynamicTest> table(String type, String commonKeys, String lines) {
    String[] keys = {""};
    return lines
        .lines()
        .map(
            line -> {
              String[] parts = line.split("=>", -1);
              keys[0] = parts[0].isBlank() ? keys[0] : ", " + parts[0];
              String feature = feature(type, commonKeys + keys[0]);
              return dynamicTest(
                  keys[0] + line, () -> expect(feature, parts[1].strip(), parts[2].strip()));
            });
  }

  public static void expect(String features, String cells, String expected) {
    if (!expected.startsWith("!")) {
      assertThat(value(features, cells)).as("%s on %s", features, cells).isEqualTo(expected);
      return;
    }
    String message;
    try {
      message = value(features, cells);
    } catch (ConfigException e) {
      message = e.getMessage();
    }
    assertThat(message)
        .as("%s on %s", features, cells)
        .contains("Feature '")
        .contains(expected.substring(1));
  }

  private static <T> T read(String relaxed, Class<T> type) {
    try {
      return RELAXED.readValue(relaxed.replace('␝', '\u001d'), type);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
