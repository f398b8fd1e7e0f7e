package io.featuregen.spark.text;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.featuregen.core.config.Json;
import io.featuregen.spark.job.Marks;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * JSON as String, Boolean, List, Map and {@link Numeral}, which keeps a number as it is written.
 */
public final class JsonValues {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
          // Keys are data here, so there is no end to them.
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(Json.MAX_DEPTH)
                  .maxStringLength(Lines.MAX_BYTES)
                  .build())
          .build();

  private JsonValues() {}

  /** A JSON number. */
  static final class Numeral {
    final String text;

    Numeral(String text) {
      this.text = text;
    }

    @Override
    public String toString() {
      return text;
    }
  }

  /** Throws an IllegalArgumentException that says what is wrong, unless this is one JSON value. */
  static @Nullable Object parse(String text) {
    try (JsonParser parser = FACTORY.createParser(text)) {
      Object value = read(parser, parser.nextToken());
      if (parser.nextToken() != null) {
        throw new IllegalArgumentException("there is more after the first value");
      }
      return value;
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(Json.reason(e), e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A string as it is, and anything else as JSON. */
  public static String text(Object value) {
    return isNested(value) ? json(value) : value.toString();
  }

  static boolean isNested(Object value) {
    return value instanceof Map || value instanceof List;
  }

  /** A line with the reason for its rejection. One that is no object is kept whole, as a string. */
  public static String withReason(String line, String reason) {
    Map<Object, @Nullable Object> members = new LinkedHashMap<>();
    members.put(Marks.REASON, reason);
    Object parsed;
    try {
      parsed = parse(line);
    } catch (IllegalArgumentException e) {
      parsed = line;
    }
    (parsed instanceof Map ? (Map<?, ?>) parsed : Collections.singletonMap(Marks.LINE, line))
        .forEach(members::putIfAbsent);
    return json(members);
  }

  private static String json(@Nullable Object value) {
    if (value instanceof Map) {
      return ((Map<?, ?>) value)
          .entrySet().stream()
              .map(pair -> json(String.valueOf(pair.getKey())) + ":" + json(pair.getValue()))
              .collect(joining(",", "{", "}"));
    }
    if (value instanceof List) {
      return ((List<?>) value).stream().map(JsonValues::json).collect(joining(",", "[", "]"));
    }
    return value instanceof String
        ? '"' + new String(JsonStringEncoder.getInstance().quoteAsString((String) value)) + '"'
        : String.valueOf(value);
  }

  private static @Nullable Object read(JsonParser parser, @Nullable JsonToken token)
      throws IOException {
    if (token == JsonToken.START_OBJECT) {
      Map<String, @Nullable Object> map = new LinkedHashMap<>();
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        map.put(key, read(parser, parser.nextToken()));
      }
      return map;
    }
    if (token == JsonToken.START_ARRAY) {
      List<@Nullable Object> list = new ArrayList<>();
      for (JsonToken next = parser.nextToken();
          next != JsonToken.END_ARRAY;
          next = parser.nextToken()) {
        list.add(read(parser, next));
      }
      return list;
    }
    if (token == null || token == JsonToken.VALUE_NULL) {
      return null;
    }
    if (token.isBoolean()) {
      return parser.getBooleanValue();
    }
    return token.isNumeric() ? new Numeral(parser.getText()) : parser.getText();
  }
}
