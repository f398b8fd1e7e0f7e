package io.featuregen.spark.format.text;

import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Utf8;
import io.featuregen.spark.catalyst.PlainValues;
import io.featuregen.spark.format.CellConverter;
import io.featuregen.spark.format.JsonValues;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Writes plain values as text that {@link CellConverter} reads back as they were. */
public final class TextValues {
  private static final DateTimeFormatter LOCAL_TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSSSS", Locale.ROOT);

  private final ZoneId zone;
  private final String column;

  /** Creates the text converter of one column, whose name appears in errors. */
  public TextValues(String column, ZoneId zone) {
    this.column = column;
    this.zone = zone;
  }

  /** Returns the text of a value that is not nested. */
  public String text(Object value) {
    if (value instanceof UTF8String) {
      throw unwritable(value, "it is not valid UTF-8");
    }
    if (value instanceof Instant) {
      ZonedDateTime time = ((Instant) value).atZone(zone);
      return LOCAL_TIME.format(time) + time.getOffset();
    }
    if (value instanceof LocalDateTime) {
      return LOCAL_TIME.format((LocalDateTime) value);
    }
    return value instanceof BigDecimal
        ? ((BigDecimal) value).toPlainString()
        : JsonValues.text(value);
  }

  /** Throws unless a value of a feature is a number or valid UTF-8. */
  public void requireText(ValueBuffer values, int index) {
    if (values.type() == ValueType.STRING
        && !Utf8.isValid(values.bytes(), values.start(index), values.end(index))) {
      throw unwritable(values.stringAt(index), "it is not valid UTF-8");
    }
  }

  /** Returns the text of a reserved column's cell. A nested value is written as JSON. */
  public String cell(Object value, DataType type) {
    if (!(value instanceof List || value instanceof Map)) {
      return text(value);
    }
    StringBuilder json = new StringBuilder();
    appendJson(value, type, json);
    return json.toString();
  }

  /**
   * Appends any value as JSON. NaN and infinity are written as strings, as JSON has no such
   * numbers.
   */
  public void appendJson(@Nullable Object value, DataType declared, StringBuilder json) {
    DataType type = PlainValues.stored(declared);
    if (value == null) {
      json.append("null");
    } else if (type instanceof ArrayType) {
      appendAll(
          '[',
          (List<?>) value,
          ']',
          json,
          (element, i) -> appendJson(element, ((ArrayType) type).elementType(), json));
    } else if (type instanceof MapType) {
      appendAll(
          '{',
          ((Map<?, ?>) value).entrySet(),
          '}',
          json,
          (pair, i) ->
              appendMember(
                  text(pair.getKey()), pair.getValue(), ((MapType) type).valueType(), json));
    } else if (type instanceof StructType) {
      StructField[] fields = ((StructType) type).fields();
      appendAll(
          '{',
          (List<?>) value,
          '}',
          json,
          (member, i) -> appendMember(fields[i].name(), member, fields[i].dataType(), json));
    } else if (value instanceof Boolean
        || value instanceof BigDecimal
        || (value instanceof Number && Double.isFinite(((Number) value).doubleValue()))) {
      json.append(text(value));
    } else {
      json.append(JsonValues.json(text(value)));
    }
  }

  public void appendMember(String name, @Nullable Object value, DataType type, StringBuilder json) {
    appendJson(value, type, json.append(JsonValues.json(name)).append(':'));
  }

  /**
   * Returns the error for a value that cannot be written as text. {@code reason} starts in lower
   * case.
   */
  public FgException unwritable(Object value, String reason) {
    return new FgException(
        "Cannot write "
            + Messages.quote(value.toString())
            + " in column "
            + Messages.quote(column)
            + " as text: "
            + reason
            + ". Parquet and ORC can hold it.");
  }

  private static <T> void appendAll(
      char open, Collection<T> elements, char close, StringBuilder json, ObjIntConsumer<T> append) {
    json.append(open);
    int index = 0;
    for (T element : elements) {
      json.append(index == 0 ? "" : ",");
      append.accept(element, index++);
    }
    json.append(close);
  }
}
