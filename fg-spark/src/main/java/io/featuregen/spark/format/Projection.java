package io.featuregen.spark.format;

import static java.util.Arrays.asList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.ConfigException;
import io.featuregen.core.error.FgException;
import io.featuregen.core.text.ColumnNames;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.catalyst.CellCopier;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.exec.UnreadableColumn;
import io.featuregen.spark.task.BatchColumn;
import io.featuregen.spark.task.BatchReader;
import io.featuregen.spark.task.InputBatch;
import io.featuregen.spark.task.MalformedRow;
import java.io.Serializable;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * From the columns of one file to those of its table: by name, converted, and null where the file
 * has none.
 */
public final class Projection implements Serializable {
  private static final long serialVersionUID = 1L;

  private final StructType columns;
  private final StructType stored;
  private final int[] sources;
  private final ZoneId zone;

  public Projection(StructType file, StructType columns, ZoneId zone) {
    this.columns = columns;
    this.zone = zone;
    Set<String> names = new LinkedHashSet<>(asList(file.fieldNames()));
    List<StructField> read = new ArrayList<>();
    sources = new int[columns.size()];
    for (int i = 0; i < sources.length; i++) {
      List<String> matches = ColumnNames.matches(columns.fields()[i].name(), names);
      if (matches.size() > 1) {
        throw new FgException(
            "Column "
                + Messages.quote(columns.fields()[i].name())
                + " matches several columns of a file: "
                + String.join(", ", matches)
                + ".");
      }
      StructField field = matches.isEmpty() ? null : file.apply(matches.get(0));
      boolean absent =
          field == null
              || (field.dataType() instanceof NullType
                  && !UnreadableColumn.reason(field).isPresent());
      sources[i] = absent ? -1 : read.size();
      if (field != null && !absent) {
        read.add(field);
      }
    }
    stored = SparkTypes.struct(read.stream());
    ConfigException.throwIfAny(UnreadableColumn.problems(stored));
  }

  /** The columns to read from the file, as it has them. */
  public StructType stored() {
    return stored;
  }

  /**
   * Turns a reader of {@link #stored} into one of the table's columns. Messages name {@code file}
   * as the origin of the rows.
   */
  public BatchReader apply(BatchReader reader, Object file) {
    return reader.map(converter(file)::apply);
  }

  /**
   * Returns a function, for use in one task, that turns a batch of {@link #stored} columns into one
   * of the table's columns. Messages name {@code origin} as the source of the rows.
   */
  public UnaryOperator<InputBatch> converter(Object origin) {
    List<Function<InputBatch, BatchColumn>> makers =
        IntStream.range(0, sources.length).mapToObj(i -> maker(i, origin)).collect(toList());
    return batch ->
        batch.withColumns(makers.stream().map(maker -> maker.apply(batch)).collect(toList()));
  }

  private Function<InputBatch, BatchColumn> maker(int index, Object file) {
    StructField column = columns.fields()[index];
    int source = sources[index];
    if (source < 0) {
      IntFunction<BatchColumn> nulls = new CellCopier(column.dataType()).constant(null);
      return batch -> nulls.apply(batch.rows());
    }
    DataType type = stored.fields()[source].dataType();
    if (TypeWidening.isSame(type, column.dataType())) {
      return batch -> batch.column(source);
    }
    if (!TypeConversion.isPossible(type, column.dataType())) {
      throw new FgException(
          "Column "
              + Messages.quote(column.name())
              + " is "
              + type.catalogString()
              + " in "
              + file
              + ", but "
              + column.dataType().catalogString()
              + " in its table.");
    }
    TypeConversion conversion = new TypeConversion(type, column, zone);
    return batch ->
        conversion.apply(
            batch.column(source),
            batch.rows(),
            (row, error) ->
                batch.markMalformed(
                    row, new MalformedRow("A row of " + file + " " + error + ".", null)));
  }
}
