package io.featuregen.spark.text;

import static java.util.Objects.requireNonNull;

import io.featuregen.core.text.Names;
import io.featuregen.spark.catalyst.Frames;
import io.featuregen.spark.catalyst.Plain;
import io.featuregen.spark.job.Marks;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Builds the rows of a text file: its own columns, those of its folders, and the two marks. */
final class RowBuilder {
  private final StructField[] columns;
  private final Cells[] converters;
  private final @Nullable Object[] blank;
  private final @Nullable Object[] cells;

  /** {@code inputs} are the columns that features read. */
  RowBuilder(
      StructType columns, Set<String> inputs, List<@Nullable String> partitionValues, ZoneId zone) {
    this.columns = columns.fields();
    this.converters =
        Arrays.stream(columns.fieldNames())
            .map(name -> new Cells(zone, inputs.contains(name)))
            .toArray(Cells[]::new);
    blank = new Object[columns.size() + partitionValues.size() + 2];
    for (int i = 0; i < partitionValues.size(); i++) {
      blank[columns.size() + i] = UTF8String.fromString(partitionValues.get(i));
    }
    cells = blank.clone();
  }

  static StructType schema(StructType columns, List<String> partitionKeys) {
    StructType schema = columns;
    for (String name : partitionKeys) {
      schema = schema.add(name, DataTypes.StringType);
    }
    return schema.add(Marks.MALFORMED, DataTypes.StringType).add(Marks.LINE, DataTypes.StringType);
  }

  void begin() {
    System.arraycopy(blank, 0, cells, 0, blank.length);
  }

  /** Sets a cell from text or parsed JSON. Returns what is wrong with it, or null. */
  @Nullable String set(int column, @Nullable Object value) {
    DataType type = columns[column].dataType();
    try {
      cells[column] = Plain.toInternal(converters[column].convert(value, type), type);
      return null;
    } catch (IllegalArgumentException | ArithmeticException | DateTimeException e) {
      return "has "
          + Names.quote(JsonValues.text(requireNonNull(value)))
          + " in column "
          + Names.quote(columns[column].name())
          + ", which is of type "
          + type.catalogString();
    }
  }

  InternalRow row(@Nullable String line) {
    cells[cells.length - 1] = UTF8String.fromString(line);
    return Frames.row(cells);
  }

  InternalRow malformed(Supplier<String> place, String fault, String line) {
    begin();
    cells[cells.length - 2] =
        UTF8String.fromString(place.get() + " " + fault + ". It reads " + Names.quote(line) + ".");
    return row(line);
  }
}
