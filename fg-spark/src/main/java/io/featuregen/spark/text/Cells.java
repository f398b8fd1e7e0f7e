package io.featuregen.spark.text;

import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.NumberParser;
import java.math.BigDecimal;
import java.math.RoundingMode;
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
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Converts text or parsed JSON to the plain value of a type, and throws rather than guess. */
final class Cells {
  private final ZoneId zone;

  /** A feature would misread the JSON text of an array or object. A reserve just keeps it. */
  private final boolean readByFeatures;

  /** {@code zone} applies to timestamps that name none. */
  Cells(ZoneId zone, boolean readByFeatures) {
    this.readByFeatures = readByFeatures;
    this.zone = zone;
  }

  @Nullable Object convert(@Nullable Object value, DataType type) {
    if (value == null || type instanceof StringType) {
      return value == null ? null : text(value);
    }
    if (value instanceof String && ((String) value).trim().isEmpty()) {
      return null;
    }
    if (type instanceof ArrayType || type instanceof MapType || type instanceof StructType) {
      return nested(value instanceof String ? JsonValues.parse((String) value) : value, type);
    }
    return scalar(JsonValues.text(value).trim(), type);
  }

  private String text(Object value) {
    if (readByFeatures && JsonValues.isNested(value)) {
      throw new IllegalArgumentException();
    }
    return JsonValues.text(value);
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
    if (map.containsKey(null)) {
      throw new IllegalArgumentException();
    }
    return map;
  }

  private Object scalar(String text, DataType type) {
    switch (type instanceof DecimalType ? "decimal" : type.typeName()) {
      case "byte":
        return new BigDecimal(text).byteValueExact();
      case "short":
        return new BigDecimal(text).shortValueExact();
      case "integer":
        return new BigDecimal(text).intValueExact();
      case "long":
        return new BigDecimal(text).longValueExact();
      case "float":
        return Double.isFinite(number(text)) ? Float.parseFloat(text) : (float) number(text);
      case "double":
        return number(text);
      case "decimal":
        return decimal(new BigDecimal(text), (DecimalType) type);
      case "boolean":
        return truth(text);
      case "binary":
        return Base64.getDecoder().decode(text);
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
        throw new FgException("A text file cannot hold the type " + type.catalogString() + ".");
    }
  }

  private static double number(String text) {
    Double number = NumberParser.parseOrNull(text);
    if (number == null) {
      throw new NumberFormatException();
    }
    return number;
  }

  private static BigDecimal decimal(BigDecimal value, DecimalType type) {
    if (Math.abs(value.scale()) > 1000) {
      throw new ArithmeticException();
    }
    return value.setScale(type.scale(), RoundingMode.UNNECESSARY);
  }

  private static boolean truth(String text) {
    if (!text.matches("(?i)true|false|1|0")) {
      throw new IllegalArgumentException();
    }
    return text.matches("(?i)true|1");
  }

  private static String isoTime(String text) {
    return text.length() <= "yyyy-MM-dd".length() ? text + "T00:00" : text.replaceFirst(" ", "T");
  }
}
