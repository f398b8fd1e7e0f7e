package io.featuregen.spark.connector.maxcompute;

import static java.util.stream.Collectors.toList;

import com.aliyun.odps.data.Binary;
import com.aliyun.odps.data.Char;
import com.aliyun.odps.data.SimpleJsonValue;
import com.aliyun.odps.data.SimpleStruct;
import com.aliyun.odps.data.Struct;
import com.aliyun.odps.data.Varchar;
import com.aliyun.odps.type.ArrayTypeInfo;
import com.aliyun.odps.type.MapTypeInfo;
import com.aliyun.odps.type.StructTypeInfo;
import com.aliyun.odps.type.TypeInfo;
import io.featuregen.core.error.FgException;
import io.featuregen.spark.catalyst.PlainValues;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * Between the SDK's values and Spark's, by way of {@link PlainValues} ones. Records never coerce.
 */
final class OdpsValues {
  private static final int UNCHECKED_BYTES = 1 << 20;

  private OdpsValues() {}

  static @Nullable Object toSpark(@Nullable Object value, DataType type) {
    return PlainValues.toInternal(toPlain(value), type);
  }

  static @Nullable Object toOdps(InternalRow row, int ordinal, DataType type, TypeInfo target) {
    if (type instanceof StringType
        && target.getOdpsType() == com.aliyun.odps.OdpsType.STRING
        && !row.isNullAt(ordinal)) {
      // The SDK checks the length of a String against the project's limit, but not that of bytes.
      UTF8String text = row.getUTF8String(ordinal);
      return text.numBytes() > UNCHECKED_BYTES ? text.toString() : text.getBytes();
    }
    Object plain = PlainValues.of(row, ordinal, type);
    return plain != null && OdpsTypes.isVector(type)
        ? denseVector((List<?>) plain)
        : fromPlain(plain, target);
  }

  private static @Nullable Object toPlain(@Nullable Object value) {
    if (value instanceof List || value instanceof Struct) {
      List<?> elements =
          value instanceof List ? (List<?>) value : ((Struct) value).getFieldValues();
      return elements.stream().map(OdpsValues::toPlain).collect(toList());
    }
    if (value instanceof Map) {
      Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
      ((Map<?, ?>) value).forEach((key, element) -> map.put(toPlain(key), toPlain(element)));
      if (map.containsKey(null)) {
        throw new FgException("A map has a null key, which Spark cannot hold.");
      }
      return map;
    }
    return value == null ? null : plainScalar(value);
  }

  private static Object plainScalar(Object value) {
    if (value instanceof byte[]) {
      return UTF8String.fromBytes((byte[]) value);
    }
    if (value instanceof Binary) {
      return ((Binary) value).data();
    }
    if (value instanceof ZonedDateTime) {
      return ((ZonedDateTime) value).toInstant();
    }
    boolean isPlain =
        value instanceof Number || value instanceof Boolean || value instanceof Temporal;
    return isPlain ? value : value.toString();
  }

  private static @Nullable Object fromPlain(@Nullable Object value, TypeInfo type) {
    if (value == null) {
      return null;
    }
    switch (type.getOdpsType()) {
      case ARRAY:
        return ((List<?>) value)
            .stream()
                .map(element -> fromPlain(element, ((ArrayTypeInfo) type).getElementTypeInfo()))
                .collect(toList());
      case MAP:
        MapTypeInfo mapType = (MapTypeInfo) type;
        Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
        ((Map<?, ?>) value)
            .forEach(
                (key, element) ->
                    map.put(
                        fromPlain(key, mapType.getKeyTypeInfo()),
                        fromPlain(element, mapType.getValueTypeInfo())));
        return map;
      case STRUCT:
        List<TypeInfo> types = ((StructTypeInfo) type).getFieldTypeInfos();
        return new SimpleStruct(
            (StructTypeInfo) type,
            IntStream.range(0, types.size())
                .mapToObj(i -> fromPlain(((List<?>) value).get(i), types.get(i)))
                .collect(toList()));
      case BINARY:
        return new Binary((byte[]) value);
      case VARCHAR:
        return new Varchar((String) value);
      case CHAR:
        return new Char((String) value);
      case JSON:
        return new SimpleJsonValue((String) value);
      case DATETIME:
        return ((Instant) value).atZone(ZoneOffset.UTC);
      default:
        return value instanceof UTF8String ? ((UTF8String) value).getBytes() : value;
    }
  }

  /** An ML vector is stored as kind, size, indices and values; a dense one has no indices. */
  private static List<?> denseVector(List<?> stored) {
    List<?> indices = (List<?>) stored.get(2);
    List<?> values = (List<?>) stored.get(3);
    if (indices == null) {
      return values;
    }
    List<Object> dense = new ArrayList<>(Collections.nCopies((Integer) stored.get(1), 0.0));
    IntStream.range(0, indices.size())
        .forEach(i -> dense.set((Integer) indices.get(i), values.get(i)));
    return dense;
  }
}
