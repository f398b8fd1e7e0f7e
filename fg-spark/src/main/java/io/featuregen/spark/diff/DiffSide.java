package io.featuregen.spark.diff;

import static java.util.stream.Collectors.toList;

import io.featuregen.spark.catalyst.PlainValues;
import io.featuregen.spark.format.JsonValues;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The compared columns of one table. This class converts their cells to the form that {@link
 * CellEquality} takes.
 */
final class DiffSide implements Serializable {
  private static final long serialVersionUID = 1L;

  final StructType schema;

  /** The compared columns with the names and types that they have in the other table. */
  final StructType other;

  private final boolean csv;

  DiffSide(StructType schema, StructType other, boolean csv) {
    this.schema = schema;
    this.other = other;
    this.csv = csv;
  }

  /** A cell as a plain value, in which a struct is a {@link CellEquality.Struct}. */
  @Nullable Object value(InternalRow row, int column) {
    StructField field = schema.fields()[column];
    Object value = PlainValues.of(row, column, field.dataType());
    return value != null && JsonValues.isTextField(field)
        ? JsonValues.parsePlain((String) value)
        : withFieldNames(value, field.dataType());
  }

  /** Returns all cells of a row. The text cells of a CSV file are returned as {@link CsvCell}s. */
  List<@Nullable Object> cells(InternalRow row) {
    List<@Nullable Object> cells = new ArrayList<>();
    for (int i = 0; i < schema.size(); i++) {
      Object value = value(row, i);
      boolean otherIsText = other.fields()[i].dataType() instanceof StringType;
      cells.add(csv && value instanceof String ? new CsvCell((String) value, !otherIsText) : value);
    }
    return cells;
  }

  private static @Nullable Object withFieldNames(@Nullable Object value, DataType declared) {
    DataType type = PlainValues.stored(declared);
    if (value instanceof Map) {
      Map<Object, @Nullable Object> map = new LinkedHashMap<>();
      ((Map<?, ?>) value)
          .forEach(
              (key, member) -> map.put(key, withFieldNames(member, ((MapType) type).valueType())));
      return map;
    }
    if (!(value instanceof List)) {
      return value;
    }
    List<?> elements = (List<?>) value;
    if (type instanceof ArrayType) {
      return elements.stream()
          .map(element -> withFieldNames(element, ((ArrayType) type).elementType()))
          .collect(toList());
    }
    CellEquality.Struct struct = new CellEquality.Struct();
    StructField[] fields = ((StructType) type).fields();
    for (int i = 0; i < fields.length; i++) {
      struct.put(fields[i].name(), withFieldNames(elements.get(i), fields[i].dataType()));
    }
    return struct;
  }
}
