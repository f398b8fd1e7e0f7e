package io.featuregen.spark.format;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.featuregen.core.column.BufferFullException;
import io.featuregen.core.dialect.Json;
import io.featuregen.core.text.NumberParser;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * Parses and writes JSON as String, Boolean, List, Map and {@link Numeral}, which keeps a number as
 * it is written.
 */
public final class JsonValues {
  private static final JsonFactory FACTORY =
      ((JsonFactoryBuilder) JsonFactory.builder())
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          // Keys may be data here, so the number of distinct keys is unbounded.
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(Json.MAX_DEPTH)
                  .maxStringLength(BufferFullException.MAX_BYTES)
                  .build())
          .build();

  /** The most significant digits that a double can have. */
  private static final int MAX_DOUBLE_DIGITS = 17;

  private static final String JSON_TEXT = "featuregen.json";

  private JsonValues() {}

  /** A column whose cells are JSON text, so that each keeps its own type. */
  public static StructField textField(String name) {
    return new StructField(
        name,
        DataTypes.StringType,
        true,
        new MetadataBuilder().putBoolean(JSON_TEXT, true).build());
  }

  /** Whether a column is a {@link #textField}. */
  public static boolean isTextField(StructField field) {
    return field.metadata().contains(JSON_TEXT);
  }

  /** Parses one JSON value as {@link #parse} does, with each number as a {@link Number}. */
  public static @Nullable Object parsePlain(String text) {
    return withNumbers(parse(text));
  }

  private static @Nullable Object withNumbers(@Nullable Object value) {
    if (value instanceof List) {
      return ((List<?>) value).stream().map(JsonValues::withNumbers).collect(toList());
    }
    if (value instanceof Map) {
      Map<Object, @Nullable Object> map = new LinkedHashMap<>();
      ((Map<?, ?>) value).forEach((key, member) -> map.put(key, withNumbers(member)));
      return map;
    }
    return value instanceof Numeral ? ((Numeral) value).value() : value;
  }

  public static JsonParser parser(InputStream input) throws IOException {
    return FACTORY.createParser(input);
  }

  /** Whether a number with a fraction has more digits than a double keeps. */
  public static boolean isTooPrecise(String number) {
    int digits = 0;
    int zeros = 0;
    for (int i = 0; i < number.length() && (number.charAt(i) | 0x20) != 'e'; i++) {
      char character = number.charAt(i);
      if (character == '0') {
        zeros += digits > 0 ? 1 : 0;
      } else if (Character.isDigit(character)) {
        digits += zeros + 1;
        zeros = 0;
      }
    }
    return digits > MAX_DOUBLE_DIGITS;
  }

  /** Wraps the text of a JSON number in a {@link Numeral}. */
  public static Object number(String text) {
    return new Numeral(text);
  }

  /** A JSON number, kept as it is written. */
  static final class Numeral {
    final String text;

    Numeral(String text) {
      this.text = text;
    }

    /**
     * Returns the number as exactly as a column of its own type would keep it: an integer or a very
     * precise fraction becomes a BigDecimal.
     */
    Number value() {
      boolean exact =
          text.matches("-?\\d+") || (isTooPrecise(text) && !text.matches(".*[eE][-+]?\\d{4,}"));
      return exact ? new BigDecimal(text) : requireNonNull(NumberParser.parseOrNull(text));
    }

    @Override
    public String toString() {
      return text;
    }
  }

  /**
   * Parses a text that holds exactly one JSON value. Otherwise throws an IllegalArgumentException
   * that says what is wrong.
   */
  public static @Nullable Object parse(String text) {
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

  /**
   * Returns a value as text: a list or a map as JSON, bytes as Base64, and a string or any other
   * scalar as it is.
   */
  public static String text(Object value) {
    return isNested(value)
        ? json(value)
        : value instanceof byte[]
            ? Base64.getEncoder().encodeToString((byte[]) value)
            : value.toString();
  }

  static boolean isNested(Object value) {
    return value instanceof Map || value instanceof List;
  }

  public static String json(@Nullable Object value) {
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

  /** The value that starts with the parser's current token. */
  public static @Nullable Object read(JsonParser parser, @Nullable JsonToken token)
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
