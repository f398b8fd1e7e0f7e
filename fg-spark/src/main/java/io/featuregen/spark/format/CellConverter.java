package io.featuregen.spark.format;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.ExactNumbers;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.NumberText;
import io.featuregen.spark.catalyst.PlainValues;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * Converts text, parsed JSON or a plain value to the plain value of a type, and throws rather than
 * guess or cut.
 */
public final class CellConverter {

  /**
   * What a value is converted for. The use matters when a JSON value other than a string is
   * converted to text.
   */
  public enum Use {
    /** For a reserved column: the value is kept as it was written, even an array or an object. */
    RESERVE,
    /**
     * For a feature: the value gets the text that a feature would give it if it came from a column
     * of its own type.
     */
    FEATURE
  }

  private final ZoneId zone;
  private final Use use;

  /**
   * Creates a converter. {@code zone} applies to timestamps that have no time zone of their own.
   */
  public CellConverter(ZoneId zone, Use use) {
    this.zone = zone;
    this.use = use;
  }

  /**
   * Converts a value to the column's type, in Spark's internal form. If the value does not fit the
   * column, tells {@code errors} why and returns null.
   */
  public @Nullable Object toInternal(
      @Nullable Object value, StructField column, Consumer<String> errors) {
    try {
      return PlainValues.toInternal(convert(value, column.dataType()), column.dataType());
    } catch (IllegalArgumentException | ArithmeticException | DateTimeException e) {
      errors.accept(
          "has "
              + Messages.quote(JsonValues.text(requireNonNull(value)))
              + " in column "
              + Messages.quote(column.name())
              + ", which is of type "
              + column.dataType().catalogString());
      return null;
    }
  }

  private @Nullable Object convert(@Nullable Object value, DataType type) {
    if (value == null || type instanceof StringType) {
      return value == null ? null : text(value);
    }
    if (type instanceof BinaryType) {
      return value instanceof byte[] ? value : Base64.getDecoder().decode(value.toString().trim());
    }
    if (value instanceof String && ((String) value).trim().isEmpty()) {
      return null;
    }
    if (type instanceof ArrayType || type instanceof MapType || type instanceof StructType) {
      return nested(value instanceof String ? JsonValues.parse((String) value) : value, type);
    }
    return scalar(digits(value, type), type);
  }

  private @Nullable Object text(Object value) {
    if (value instanceof byte[]) {
      return UTF8String.fromBytes((byte[]) value);
    }
    if (value instanceof Number || (value instanceof Boolean && use == Use.FEATURE)) {
      return Objects.equals(NumberText.of(value), "nan") ? null : NumberText.of(value);
    }
    if (use == Use.FEATURE && JsonValues.isNested(value)) {
      throw new IllegalArgumentException();
    }
    return use == Use.FEATURE && value instanceof JsonValues.Numeral
        ? text(((JsonValues.Numeral) value).value())
        : JsonValues.text(value);
  }

  /** Returns a value as the text that is then parsed as a scalar of the given type. */
  private static String digits(Object value, DataType type) {
    if (!(value instanceof Boolean || ExactNumbers.isFloating(value))) {
      return JsonValues.text(value).trim();
    }
    return type instanceof IntegralType
        ? ExactNumbers.integerText(value)
        : type instanceof DecimalType ? NumberText.of(value) : ExactNumbers.floatingText(value);
  }

  private Object nested(@Nullable Object value, DataType type) {
    if (type instanceof ArrayType && value instanceof List) {
      return ((List<?>) value)
          .stream()
              .map(element -> convert(element, ((ArrayType) type).elementType()))
              .collect(toList());
    }
    if (type instanceof StructType && value instanceof Map) {
      return Arrays.stream(((StructType) type).fields())
          .map(field -> convert(((Map<?, ?>) value).get(field.name()), field.dataType()))
          .collect(toList());
    }
    if (!(type instanceof MapType && value instanceof Map)) {
      throw new IllegalArgumentException();
    }
    Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
    ((Map<?, ?>) value)
        .forEach(
            (key, element) ->
                map.put(
                    convert(key, ((MapType) type).keyType()),
                    convert(element, ((MapType) type).valueType())));
    if (map.containsKey(null) || map.size() < ((Map<?, ?>) value).size()) {
      throw new IllegalArgumentException();
    }
    return map;
  }

  private Object scalar(String text, DataType type) {
    switch (type instanceof DecimalType ? "decimal" : type.typeName()) {
      case "byte":
        return (byte) ExactNumbers.toInteger(text, Byte.SIZE);
      case "short":
        return (short) ExactNumbers.toInteger(text, Short.SIZE);
      case "integer":
        return (int) ExactNumbers.toInteger(text, Integer.SIZE);
      case "long":
        return ExactNumbers.toInteger(text, Long.SIZE);
      case "float":
        return ExactNumbers.toFloat(text);
      case "double":
        return ExactNumbers.toDouble(text);
      case "decimal":
        return decimal(new BigDecimal(text), (DecimalType) type);
      case "boolean":
        return ExactNumbers.toBoolean(text);

      case "date":
        return LocalDate.parse(text);
      case "timestamp":
        TemporalAccessor time =
            DateTimeFormatter.ISO_DATE_TIME.parseBest(
                isoTime(text), ZonedDateTime::from, LocalDateTime::from);
        return (time instanceof LocalDateTime
                ? ((LocalDateTime) time).atZone(zone)
                : (ZonedDateTime) time)
            .toInstant();
      case "timestamp_ntz":
        return LocalDateTime.parse(isoTime(text));
      default:
        throw new FgException("No cell can be converted to the type " + type.catalogString() + ".");
    }
  }

  private static BigDecimal decimal(BigDecimal value, DecimalType type) {
    if (Math.abs(value.scale()) > 1000
        || (value.signum() != 0
            && value.precision() - value.scale() > type.precision() - type.scale())) {
      throw new ArithmeticException();
    }
    return value.setScale(type.scale(), RoundingMode.UNNECESSARY);
  }

  private static String isoTime(String text) {
    if (text.matches(".*\\.\\d{6}0*[1-9].*")) {
      throw new DateTimeException("finer than a microsecond");
    }
    return text.length() <= "yyyy-MM-dd".length() ? text + "T00:00" : text.replaceFirst(" ", "T");
  }
}
