package io.featuregen.spark.connector;

import static java.util.Arrays.asList;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.ColumnNames;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.catalyst.Datasets;
import io.featuregen.spark.catalyst.PlainValues;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.format.CellConverter;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.PartitionSpec;
import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDate;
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
 * Parses the values of {@code --partition} into the types of their columns. Spark's own cast would
 * give null for some valid values.
 */
public final class PartitionTypes {
  private PartitionTypes() {}

  /**
   * Parses a partition value into Spark's internal form for the column's type. A date may be
   * written 20260101 or 2026-01-01.
   */
  public static Object parse(String text, StructField column, ZoneId zone) {
    DataType type = column.dataType();

    Object value =
        new CellConverter(zone, CellConverter.Use.RESERVE)
            .toInternal(withIsoDate(text, type), column, error -> {});
    if (value == null) {
      throw new FgException(
          Options.PARTITION
              + " gives "
              + Messages.quote(text)
              + " for "
              + Messages.quote(column.name())
              + ", which is of type "
              + type.catalogString()
              + ".");
    }
    return value;
  }

  /**
   * Returns a partition value with the day 20260101 or the hour 2026010110 rewritten in ISO form,
   * if the column's type calls for that. Any other value is returned unchanged.
   */
  public static String withIsoDate(String text, DataType type) {
    String time =
        isTimestamp(type)
            ? text.replaceFirst("^(\\d{4})(\\d\\d)(\\d\\d)(\\d\\d)$", "$1-$2-$3 $4:00")
            : text;
    return type instanceof DateType || isTimestamp(type)
        ? time.replaceFirst("^(\\d{4})(\\d\\d)(\\d\\d)$", "$1-$2-$3")
        : text;
  }

  public static boolean isTimestamp(DataType type) {
    return type instanceof TimestampType || PlainValues.isLocalTimestamp(type);
  }

  /**
   * Returns a test of whether an input cell, in Spark's internal form, matches a partition value.
   * On a column of timestamps, a day or an hour selects all of its instants.
   */
  public static Selector selector(String text, StructField column, ZoneId zone) {
    Object value = parse(text, column, zone);
    if (!isTimestamp(column.dataType())) {
      return value::equals;
    }
    long start = (Long) value;
    long end = endOf(text, column, zone);
    return cell -> cell != null && (Long) cell >= start && (Long) cell < end;
  }

  /** Whether a cell belongs to a partition. */
  public interface Selector extends Serializable {
    boolean selects(@Nullable Object cell);
  }

  /**
   * Returns the Spark condition that an input row lies in the partition, by the rules of {@link
   * #selector}.
   */
  public static Column selection(PartitionSpec partition, StructType schema, ZoneId zone) {
    Column all = functions.lit(true);
    for (StructField field : schema.fields()) {
      String text = partition.valueOf(field.name());
      if (text != null && isTimestamp(field.dataType())) {
        Column column = Datasets.column(field.name());
        all =
            all.and(column.geq(timeLiteral((Long) parse(text, field, zone), field)))
                .and(column.lt(timeLiteral(endOf(text, field, zone), field)));
      }
    }
    return all.and(
        condition(
            partition,
            SparkTypes.struct(
                Arrays.stream(schema.fields()).filter(field -> !isTimestamp(field.dataType()))),
            zone));
  }

  /**
   * Returns the partition with its values spelt as Spark writes them. Keys that are not columns of
   * the schema keep their values.
   */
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

  /**
   * Returns the Spark condition that a row has exactly the partition's values. Keys that are not
   * columns of the schema are ignored.
   */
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

  /**
   * Returns the first microsecond after the day or hour that a partition value names. A day need
   * not have 24 hours in a time zone.
   */
  private static long endOf(String text, StructField column, ZoneId zone) {
    String iso = withIsoDate(text, column.dataType());
    LocalDateTime end =
        iso.contains(" ")
            ? LocalDateTime.parse(iso.replace(' ', 'T')).plusHours(1)
            : LocalDate.parse(iso).plusDays(1).atStartOfDay();
    return (Long) parse(end.toString(), column, zone);
  }

  private static Column timeLiteral(long micros, StructField column) {
    return functions.lit(PlainValues.of(micros, column.dataType()));
  }
}
