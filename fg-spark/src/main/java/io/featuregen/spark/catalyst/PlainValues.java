package io.featuregen.spark.catalyst;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.text.Utf8;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Period;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.catalyst.util.ArrayBasedMapData;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.catalyst.util.MapData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.DayTimeIntervalType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampType;
import org.apache.spark.sql.types.UserDefinedType;
import org.apache.spark.sql.types.YearMonthIntervalType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * Converts between Spark's internal values and plain Java: String, boxed numbers, BigDecimal,
 * byte[], java.time, List, Map, and a List for a struct. No time zone is involved.
 */
public final class PlainValues {
  private static final long MICROS = 1_000_000;

  private PlainValues() {}

  public static @Nullable Object of(InternalRow row, int ordinal, DataType type) {
    return of(get(row, ordinal, type), type);
  }

  /** A cell in Spark's internal form. */
  public static @Nullable Object get(SpecializedGetters holder, int ordinal, DataType type) {
    return holder.isNullAt(ordinal) ? null : holder.get(ordinal, stored(type));
  }

  public static @Nullable Object of(@Nullable Object value, DataType declared) {
    DataType type = stored(declared);
    if (value instanceof ArrayData) {
      return list((ArrayData) value, ((ArrayType) type).elementType());
    }
    if (value instanceof MapData) {
      List<@Nullable Object> keys = list(((MapData) value).keyArray(), ((MapType) type).keyType());
      List<@Nullable Object> values =
          list(((MapData) value).valueArray(), ((MapType) type).valueType());
      Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
      IntStream.range(0, keys.size()).forEach(i -> map.put(keys.get(i), values.get(i)));
      return map;
    }
    if (value instanceof InternalRow) {
      StructField[] fields = ((StructType) type).fields();
      return IntStream.range(0, fields.length)
          .mapToObj(i -> of((InternalRow) value, i, fields[i].dataType()))
          .collect(toList());
    }
    return value == null ? null : scalar(value, type);
  }

  /**
   * Converts a plain value to Spark's internal form. The value's class must match the declared
   * type.
   */
  public static @Nullable Object toInternal(@Nullable Object value, DataType declared) {
    DataType type = stored(declared);
    if (value == null) {
      return null;
    }
    if (type instanceof ArrayType) {
      return array((Collection<?>) value, ((ArrayType) type).elementType());
    }
    if (type instanceof MapType) {
      Map<?, ?> map = (Map<?, ?>) value;
      return new ArrayBasedMapData(
          array(map.keySet(), ((MapType) type).keyType()),
          array(map.values(), ((MapType) type).valueType()));
    }
    if (type instanceof StructType) {
      StructField[] fields = ((StructType) type).fields();
      return Datasets.row(
          IntStream.range(0, fields.length)
              .mapToObj(i -> toInternal(((List<?>) value).get(i), fields[i].dataType()))
              .toArray());
    }
    return internalScalar(value, type);
  }

  /** Whether a type is TIMESTAMP_NTZ, whose class Spark 3.3 hides. */
  public static boolean isLocalTimestamp(DataType type) {
    return type.typeName().equals("timestamp_ntz");
  }

  /**
   * Returns the type in which a user-defined type, such as an ML vector, is stored. Any other type
   * is returned unchanged.
   */
  public static DataType stored(DataType type) {
    return type instanceof UserDefinedType ? ((UserDefinedType<?>) type).sqlType() : type;
  }

  private static Object scalar(Object value, DataType type) {
    if (value instanceof UTF8String) {
      // A String cannot hold text that is not valid UTF-8, so such text keeps its bytes.
      byte[] bytes = ((UTF8String) value).getBytes();
      return Utf8.isValid(bytes, 0, bytes.length)
          ? new String(bytes, UTF_8)
          : UTF8String.fromBytes(bytes.clone());
    }
    if (value instanceof Decimal) {
      return ((Decimal) value).toJavaBigDecimal();
    }
    if (type instanceof DateType) {
      return LocalDate.ofEpochDay((Integer) value);
    }
    if (type instanceof YearMonthIntervalType) {
      return Period.ofMonths((Integer) value).normalized();
    }
    if (type instanceof DayTimeIntervalType) {
      return Duration.of((Long) value, ChronoUnit.MICROS);
    }
    if (type instanceof TimestampType || isLocalTimestamp(type)) {
      Instant instant =
          Instant.ofEpochSecond(
              Math.floorDiv((Long) value, MICROS), Math.floorMod((Long) value, MICROS) * 1000);
      return type instanceof TimestampType
          ? instant
          : LocalDateTime.ofInstant(instant, ZoneOffset.UTC);
    }
    return value;
  }

  private static Object internalScalar(Object value, DataType type) {
    if (value instanceof String) {
      return UTF8String.fromString((String) value);
    }
    if (value instanceof BigDecimal) {
      return Decimal.apply(
          (BigDecimal) value, ((DecimalType) type).precision(), ((DecimalType) type).scale());
    }
    if (value instanceof LocalDate) {
      return Math.toIntExact(((LocalDate) value).toEpochDay());
    }
    if (value instanceof Period) {
      return Math.toIntExact(((Period) value).toTotalMonths());
    }
    if (value instanceof Duration) {
      return internalScalar(Instant.EPOCH.plus((Duration) value), type);
    }
    if (value instanceof Instant || value instanceof LocalDateTime) {
      Instant instant =
          value instanceof Instant
              ? (Instant) value
              : ((LocalDateTime) value).toInstant(ZoneOffset.UTC);
      return Math.multiplyExact(instant.getEpochSecond(), MICROS) + instant.getNano() / 1000;
    }
    return value;
  }

  private static List<@Nullable Object> list(ArrayData array, DataType type) {
    return IntStream.range(0, array.numElements())
        .mapToObj(i -> of(get(array, i, type), type))
        .collect(toList());
  }

  private static ArrayData array(Collection<?> values, DataType type) {
    return new GenericArrayData(
        (Object) values.stream().map(value -> toInternal(value, type)).toArray());
  }
}
