package io.featuregen.spark.connector.maxcompute.records;

import com.aliyun.odps.OdpsType;
import com.aliyun.odps.data.IntervalDayTime;
import com.aliyun.odps.data.IntervalYearMonth;
import io.featuregen.spark.catalyst.PlainValues;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * A cell with every digit that MaxCompute has, which may be more than Spark's type holds. Its value
 * is plain, as {@link PlainValues} has it, except that a DATETIME is a {@link StoredDateTime} and a
 * decimal is its text.
 */
final class ExactCell {
  private static final int MAX_DECIMAL_SCALE = 1000;

  final @Nullable Object value;
  private boolean losesDigits;

  ExactCell(@Nullable Object value) {
    this.value = value;
  }

  /** Decodes the value at the reader's position, which {@link RecordScanner} must have verified. */
  static Object read(WireType type, WireReader input, boolean shiftsDates) {
    switch (type.layout) {
      case INTEGER:
        return integer(type, input.signed(), shiftsDates);
      case BOOLEAN:
        return input.flag();
      case FLOAT:
        return Float.intBitsToFloat(input.fixed32());
      case DOUBLE:
        return Double.longBitsToDouble(input.fixed64());
      case BYTES:
        int length = (int) input.smallVarint();
        input.at += length;
        byte[] bytes = Arrays.copyOfRange(input.bytes, input.at - length, input.at);
        return type.odpsType == OdpsType.BINARY ? bytes : UTF8String.fromBytes(bytes);
      case TIME:
        return time(type, input.signed(), (int) input.signed());
      case ARRAY:
        return elements(type.parts[0], input.smallVarint(), input, shiftsDates);
      case MAP:
        return map(
            elements(type.parts[0], input.smallVarint(), input, shiftsDates),
            elements(type.parts[1], input.smallVarint(), input, shiftsDates));
      case STRUCT:
        List<@Nullable Object> fields = new ArrayList<>();
        for (WireType field : type.parts) {
          fields.addAll(elements(field, 1, input, shiftsDates));
        }
        return fields;
    }
    throw new AssertionError(type.layout);
  }

  /**
   * Parses text as a decimal. Returns null for infinity, NaN, an extreme exponent and any text that
   * is not a number.
   */
  static @Nullable BigDecimal decimal(Object text) {
    try {
      BigDecimal decimal = new BigDecimal(text.toString());
      return Math.abs(decimal.scale()) > MAX_DECIMAL_SCALE ? null : decimal;
    } catch (NumberFormatException e) {
      return null;
    }
  }

  /** Whether a decimal has no more digits before its point than a type allows. */
  static boolean fits(BigDecimal decimal, int precision, int scale) {
    return decimal.signum() == 0 || decimal.precision() - decimal.scale() <= precision - scale;
  }

  /**
   * Returns the cell in Spark's internal form. A timestamp loses its nanoseconds, and a decimal
   * that does not fit becomes null.
   */
  @Nullable Object toSpark(DataType type) {
    return PlainValues.toInternal(narrowed(value, type), type);
  }

  /** Whether {@link #toSpark} changes the value. */
  boolean losesDigitsIn(DataType type) {
    narrowed(value, type);
    return losesDigits;
  }

  @Override
  public String toString() {
    return String.valueOf(value);
  }

  private @Nullable Object narrowed(@Nullable Object part, DataType type) {
    if (part instanceof Map) {
      Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
      ((Map<?, ?>) part)
          .forEach(
              (key, element) ->
                  map.put(
                      narrowed(key, ((MapType) type).keyType()),
                      narrowed(element, ((MapType) type).valueType())));
      map.remove(null);
      return map;
    }
    if (part instanceof List) {
      List<@Nullable Object> elements = new ArrayList<>();
      for (Object element : (List<?>) part) {
        elements.add(
            narrowed(
                element,
                type instanceof ArrayType
                    ? ((ArrayType) type).elementType()
                    : ((StructType) type).fields()[elements.size()].dataType()));
      }
      return elements;
    }
    return part == null
        ? null
        : narrowedScalar(
            part instanceof StoredDateTime ? ((StoredDateTime) part).toInstant() : part, type);
  }

  private @Nullable Object narrowedScalar(Object part, DataType type) {
    if (type instanceof StringType) {
      return part instanceof UTF8String ? part : part.toString();
    }
    if (type instanceof DecimalType) {
      BigDecimal decimal = decimal(part);
      int scale = ((DecimalType) type).scale();
      boolean fits =
          decimal != null
              && fits(decimal, ((DecimalType) type).precision(), scale)
              && decimal.stripTrailingZeros().scale() <= scale;
      losesDigits |= !fits;
      return fits ? decimal : null;
    }
    if (part instanceof Instant || part instanceof LocalDateTime) {
      losesDigits |= ((TemporalAccessor) part).get(ChronoField.NANO_OF_SECOND) % 1000 != 0;
    }
    return part;
  }

  private static Object integer(WireType type, long value, boolean shiftsDates) {
    switch (type.odpsType) {
      case TINYINT:
        return (byte) value;
      case SMALLINT:
        return (short) value;
      case INT:
        return (int) value;
      case DATE:
        return LocalDate.ofEpochDay(value);
      case DATETIME:
        return new StoredDateTime(value, shiftsDates);
      case INTERVAL_YEAR_MONTH:
        return new IntervalYearMonth((int) value);
      default:
        return value;
    }
  }

  private static Object time(WireType type, long seconds, int nanos) {
    if (type.odpsType == OdpsType.INTERVAL_DAY_TIME) {
      return new IntervalDayTime(seconds, nanos);
    }
    Instant instant = Instant.ofEpochSecond(seconds, nanos);
    return type.odpsType == OdpsType.TIMESTAMP
        ? instant
        : LocalDateTime.ofInstant(instant, ZoneOffset.UTC);
  }

  private static List<@Nullable Object> elements(
      WireType type, long count, WireReader input, boolean shiftsDates) {
    List<@Nullable Object> elements = new ArrayList<>();
    while (elements.size() < count) {
      elements.add(input.flag() ? null : read(type, input, shiftsDates));
    }
    return elements;
  }

  private static Map<@Nullable Object, @Nullable Object> map(
      List<@Nullable Object> keys, List<@Nullable Object> values) {
    TunnelColumn.requireWellFormedMap(keys.size() == values.size() && !keys.contains(null));
    Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
    for (int i = 0; i < keys.size(); i++) {
      map.put(keys.get(i), values.get(i));
    }
    return map;
  }
}
