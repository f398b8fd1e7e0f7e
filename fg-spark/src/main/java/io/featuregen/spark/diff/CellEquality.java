package io.featuregen.spark.diff;

import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static java.util.Objects.requireNonNull;

import io.featuregen.core.text.ExactNumbers;
import io.featuregen.core.text.NumberParser;
import io.featuregen.core.text.NumberText;
import io.featuregen.spark.catalyst.PlainValues;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.format.CellConverter;
import io.featuregen.spark.format.JsonValues;
import java.io.Serializable;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether two plain values are equal as feature values. A scalar equals a list of one, and
 * null an empty list or map. Floats are compared within a relative tolerance, and all else exactly.
 * Only a {@link CsvCell} is ever split into a list.
 */
final class CellEquality implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final Pattern INTEGER = Pattern.compile("[-+]?\\d+");
  private static final Pattern FRACTION = Pattern.compile("-?\\d+\\.\\d+([eE][-+]?\\d{1,2})?");

  /** The types that text files write as strings, by the class of their plain values. */
  private static final Map<Class<?>, String> WRITTEN_AS_TEXT = new HashMap<>();

  static {
    WRITTEN_AS_TEXT.put(LocalDate.class, "date");
    WRITTEN_AS_TEXT.put(Instant.class, "timestamp");
    WRITTEN_AS_TEXT.put(LocalDateTime.class, "timestamp_ntz");
    WRITTEN_AS_TEXT.put(byte[].class, "binary");
  }

  private final double tolerance;
  private final ZoneId zone;

  /**
   * The fields of a struct, by name. Unlike a null entry of a map, a null field equals a field that
   * JSON leaves out.
   */
  static final class Struct extends LinkedHashMap<String, @Nullable Object> {
    private static final long serialVersionUID = 1L;
  }

  /** Creates a comparison. {@code zone} applies to timestamps in text that name no time zone. */
  CellEquality(double tolerance, ZoneId zone) {
    this.tolerance = tolerance;
    this.zone = zone;
  }

  boolean same(@Nullable Object left, @Nullable Object right) {
    if (left instanceof CsvCell || right instanceof CsvCell) {
      return left instanceof CsvCell
          ? sameAsCsv((CsvCell) left, right)
          : sameAsCsv((CsvCell) requireNonNull(right), left);
    }
    if (left instanceof Map && right instanceof Map) {
      return sameMaps((Map<?, ?>) left, (Map<?, ?>) right);
    }
    if (isNested(left) || isNested(right)) {
      List<?> ones = elements(left);
      List<?> others = elements(right);
      return ones.size() == others.size()
          && IntStream.range(0, ones.size()).allMatch(i -> same(ones.get(i), others.get(i)));
    }
    return Objects.deepEquals(left, right)
        || (left != null && right != null && sameScalars(left, right));
  }

  /**
   * Returns the elements of a list or the entries of a map. A single value gives a list of one, and
   * null an empty list.
   */
  static List<?> elements(@Nullable Object value) {
    if (value instanceof Map) {
      return new ArrayList<>(((Map<?, ?>) value).entrySet());
    }
    return value instanceof List
        ? (List<?>) value
        : value == null ? emptyList() : singletonList(value);
  }

  static boolean isNested(@Nullable Object value) {
    return value instanceof List || value instanceof Map;
  }

  /**
   * Returns a single value as text. Bytes, and text that is not UTF-8, are given in Base64, so that
   * different values never look alike.
   */
  static String text(Object value) {
    if (value instanceof UTF8String) {
      return "\ufffd" + text(((UTF8String) value).getBytes());
    }
    return value instanceof byte[] ? JsonValues.text(value) : NumberText.of(value);
  }

  /**
   * Converts a value to the given type. A value that does not fit the type is returned unchanged.
   */
  static Object inType(Object value, DataType type, ZoneId zone) {
    Object converted =
        new CellConverter(zone, CellConverter.Use.RESERVE)
            .toInternal(value, SparkTypes.field("", type), error -> {});
    return converted == null ? value : requireNonNull(PlainValues.of(converted, type));
  }

  private boolean sameAsCsv(CsvCell cell, @Nullable Object value) {
    String text = cell.text;
    if (value == null) {
      return text.isEmpty() && cell.emptyMayBeNull;
    }
    if (value instanceof CsvCell) {
      String other = ((CsvCell) value).text;
      return text.equals(other)
          || (FRACTION.matcher(text).matches()
              && FRACTION.matcher(other).matches()
              && close(Double.parseDouble(text), Double.parseDouble(other)));
    }
    return isNested(value)
        ? cell.spells(value, this::sameAsCsv) || sameAsJson(text, value)
        : sameAsCsvScalar(text, value);
  }

  private boolean sameAsCsvScalar(String text, Object value) {
    if (value instanceof Boolean) {
      return text.equalsIgnoreCase(value.toString()) || sameScalars(text, value);
    }
    Double number = value instanceof Number ? NumberParser.parseOrNull(text) : null;
    if (number != null && ExactNumbers.isFloating(value)) {
      return sameScalars(number, value);
    }
    // 7.0 is the integer 7, but 007 is another id.
    boolean fraction =
        number != null
            && Double.isFinite(number)
            && number != 0
            && !INTEGER.matcher(text.trim()).matches();
    return sameScalars(
        fraction || text.matches("0\\.0+") ? new BigDecimal(text.trim()) : text, value);
  }

  /**
   * Returns whether a CSV cell's text is JSON for a list or a map. A nested reserve is written to
   * CSV in that form.
   */
  private boolean sameAsJson(String text, Object nested) {
    try {
      return text.startsWith(nested instanceof List ? "[" : "{")
          && same(JsonValues.parsePlain(text), nested);
    } catch (IllegalArgumentException notJson) {
      return false;
    }
  }

  private boolean sameScalars(Object left, Object right) {
    if (left instanceof Map.Entry || right instanceof Map.Entry) {
      return false;
    }
    if (text(left).equals(text(right))) {
      return true;
    }
    if (left instanceof String != right instanceof String) {
      return left instanceof String
          ? isWrittenAs(right, (String) left)
          : isWrittenAs(left, (String) right);
    }
    return (ExactNumbers.isFloating(left) || ExactNumbers.isFloating(right))
        && mayBeRounded(left)
        && mayBeRounded(right)
        && close(Double.parseDouble(left.toString()), Double.parseDouble(right.toString()));
  }

  /**
   * Returns whether a value is a float or a decimal with a fraction. Decimals without a fraction
   * are exact, because JSON's integers are read as such decimals.
   */
  private static boolean mayBeRounded(Object value) {
    return ExactNumbers.isFloating(value)
        || (value instanceof BigDecimal && ((BigDecimal) value).scale() > 0);
  }

  /**
   * Returns whether a text file would hold {@code text} for a value that the file has no type for,
   * such as a date or NaN.
   */
  private boolean isWrittenAs(Object value, String text) {
    if (ExactNumbers.isFloating(value)) {
      return !Double.isFinite(((Number) value).doubleValue()) && value.toString().equals(text);
    }
    String type = WRITTEN_AS_TEXT.get(value.getClass());
    return type != null
        && Objects.deepEquals(value, inType(text, DataType.fromJson('"' + type + '"'), zone));
  }

  private boolean close(double one, double other) {
    double gap = Math.abs(one - other);
    return Double.isFinite(gap) && gap <= tolerance * Math.max(Math.abs(one), Math.abs(other));
  }

  private boolean sameMaps(Map<?, ?> left, Map<?, ?> right) {
    Map<String, @Nullable Object> ones = byText(left);
    Map<String, @Nullable Object> others = byText(right);
    boolean oneStruct = left instanceof Struct != right instanceof Struct;
    return (oneStruct || ones.keySet().equals(others.keySet()))
        && Stream.concat(ones.keySet().stream(), others.keySet().stream())
            .distinct()
            .allMatch(key -> same(ones.get(key), others.get(key)));
  }

  private static Map<String, @Nullable Object> byText(Map<?, ?> map) {
    Map<String, @Nullable Object> texts = new LinkedHashMap<>();
    map.forEach((key, value) -> texts.put(text(key), value));
    return texts;
  }
}
