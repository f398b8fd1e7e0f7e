package io.featuregen.spark.format.parquet;

import static java.util.Arrays.asList;

import io.featuregen.spark.catalyst.ParquetSupport;
import io.featuregen.spark.catalyst.PlainValues;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.exec.UnreadableColumn;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.slf4j.LoggerFactory;

/** The columns of a file: how Spark sees them, and whether they are laid out in a usual way. */
final class ParquetSchema {
  private final FileMetaData file;
  private final Function<Type, DataType> sparkTypes = ParquetSupport.sparkTypes();

  /**
   * The types found so far, by the column without its name. A wide file has few distinct ones, and
   * Spark's converter is slow.
   */
  private final Map<List<Object>, DataType> knownTypes = new HashMap<>();

  private final Map<String, StructField> writtenBySpark = new HashMap<>();

  ParquetSchema(FileMetaData file) {
    this.file = file;
    // Only Spark's own schema knows of intervals, and of user-defined types such as ML vectors.
    String json =
        file.getKeyValueMetaData().getOrDefault("org.apache.spark.sql.parquet.row.metadata", "");
    try {
      if (Stream.of("\"udt\"", "\"interval ", "\"metadata\":{\"").anyMatch(json::contains)) {
        Arrays.stream(((StructType) DataType.fromJson(json)).fields())
            .forEach(field -> writtenBySpark.put(field.name(), field));
      }
    } catch (Exception e) {
      LoggerFactory.getLogger(ParquetSchema.class)
          .info("Going by Parquet's types alone: {}", e.toString());
    }
  }

  List<Type> columns() {
    return file.getSchema().getFields();
  }

  /** A column as Spark sees it, or marked as an {@link UnreadableColumn}. */
  StructField sparkField(Type column) {
    DataType type;
    try {
      type =
          isUsual(column)
              ? knownTypes.computeIfAbsent(withoutName(column), absent -> sparkTypes.apply(column))
              : sparkTypes.apply(column);
    } catch (Exception e) {
      // Scala throws checked exceptions without declaring them.
      String text = column.toString().replaceAll("\\s+", " ");
      return UnreadableColumn.of(
          column.getName(),
          "has a type that Spark cannot read: "
              + text
              + "."
              + (text.contains("NANOS") ? " Write timestamps in microseconds." : ""));
    }
    // Another program may have changed the column's type, and left Spark's schema in the footer
    // unchanged.
    StructField written = writtenBySpark.get(column.getName());
    return written != null && isStoredAs(written.dataType(), type)
        ? written
        : SparkTypes.field(column.getName(), type);
  }

  /**
   * Whether a column has only single values, structs, and the lists and maps that today's writers
   * make.
   */
  static boolean isUsual(Type column) {
    if (column.isPrimitive() || column.isRepetition(Type.Repetition.REPEATED)) {
      return !column.isRepetition(Type.Repetition.REPEATED);
    }
    List<Type> fields = column.asGroupType().getFields();
    LogicalTypeAnnotation annotation = column.getLogicalTypeAnnotation();
    if (annotation == null) {
      return fields.stream().map(Type::getName).distinct().count() == fields.size()
          && fields.stream().allMatch(ParquetSchema::isUsual);
    }
    return fields.size() == 1
        && fields.get(0).isRepetition(Type.Repetition.REPEATED)
        && isUsualEntry(fields.get(0), annotation.equals(LogicalTypeAnnotation.listType()));
  }

  /**
   * Whether the repeated field of a list or a map has a usual layout. That includes a repeated
   * primitive, since Avro's writer repeats a list's values directly.
   */
  private static boolean isUsualEntry(Type entry, boolean list) {
    if (entry.isPrimitive()) {
      return list;
    }
    List<Type> parts = entry.asGroupType().getFields();
    boolean standard =
        list
            ? parts.size() == 1 && !entry.getName().matches("array|.*_tuple")
            : parts.size() == 2 && parts.get(0).isRepetition(Type.Repetition.REQUIRED);
    return standard && parts.stream().allMatch(ParquetSchema::isUsual);
  }

  /**
   * Returns all that decides the type of a usual column. In an unusual list, the column's name can
   * matter too.
   */
  private static List<Object> withoutName(Type column) {
    return asList(
        Optional.ofNullable(column.getLogicalTypeAnnotation()),
        column.isPrimitive()
            ? asList(
                column.asPrimitiveType().getPrimitiveTypeName(),
                column.asPrimitiveType().getTypeLength())
            : column.asGroupType().getFields());
  }

  private static boolean isStoredAs(DataType written, DataType stored) {
    return PlainValues.stored(written)
        .catalogString()
        .replaceAll("interval (year|month)( to \\w+)?", "int")
        .replaceAll("interval \\w+( to \\w+)?", "bigint")
        .equals(stored.catalogString());
  }
}
