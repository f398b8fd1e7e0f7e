package io.featuregen.spark.connector;

import static java.util.Arrays.asList;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.ColumnNames;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.catalyst.Datasets;
import io.featuregen.spark.catalyst.PlainValues;
import io.featuregen.spark.format.CellConverter;
import io.featuregen.spark.option.PartitionSpec;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampType;
import org.jspecify.annotations.Nullable;

/**
 * Reads the values of {@code --partition} in the types of their columns. Spark's cast would give
 * null for some.
 */
public final class PartitionTypes {
  private PartitionTypes() {}

  /** The value in Spark's internal form. A date may be written 20260101 or 2026-01-01. */
  public static Object parse(String text, StructField column, ZoneId zone) {
    DataType type = column.dataType();

    Object value =
        new CellConverter(zone, CellConverter.Use.RESERVE)
            .toInternal(withIsoDate(text, type), column, error -> {});
    if (value == null) {
      throw new FgException(
          "--partition gives "
              + Messages.quote(text)
              + " for "
              + Messages.quote(column.name())
              + ", which is of type "
              + type.catalogString()
              + ".");
    }
    return value;
  }

  /** A partition's value, in which 20260101 becomes 2026-01-01 if the type calls for a date. */
  public static String withIsoDate(String text, DataType type) {
    boolean temporal =
        type instanceof DateType
            || type instanceof TimestampType
            || PlainValues.isLocalTimestamp(type);
    return temporal ? text.replaceFirst("^(\\d{4})(\\d\\d)(\\d\\d)$", "$1-$2-$3") : text;
  }

  /** The values as Spark writes them, for the keys that are columns of a schema. */
  public static PartitionSpec canonical(PartitionSpec partition, StructType schema, ZoneId zone) {
    return partition.mapValues(
        (key, text) ->
            ColumnNames.matches(key, asList(schema.fieldNames())).stream()
                .findFirst()
                .map(schema::apply)
                .map(
                    column ->
                        format(PlainValues.of(parse(text, column, zone), column.dataType()), zone))
                .orElse(text));
  }

  /** The condition that a row lies in the partition, by those of its keys that are columns. */
  public static Column condition(PartitionSpec partition, StructType schema, ZoneId zone) {
    PartitionSpec canonical = canonical(partition, schema, zone);
    return Arrays.stream(schema.fields())
        .filter(field -> canonical.valueOf(field.name()) != null)
        .map(
            field ->
                Datasets.column(field.name())
                    .equalTo(functions.lit(canonical.valueOf(field.name())).cast(field.dataType())))
        .reduce(Column::and)
        .orElse(functions.lit(true));
  }

  private static String format(@Nullable Object value, ZoneId zone) {
    Object local =
        value instanceof Instant ? LocalDateTime.ofInstant((Instant) value, zone) : value;
    return local instanceof LocalDateTime
        ? DateTimeFormatter.ISO_LOCAL_DATE_TIME.format((LocalDateTime) local).replace('T', ' ')
        : String.valueOf(local);
  }
}
