package io.featuregen.spark.init;

import static java.util.stream.Collectors.toList;

import io.featuregen.core.text.NumberText;
import io.featuregen.spark.catalyst.SqlText;
import io.featuregen.spark.option.Options;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** The sampled cells of one column, with the column's type and the origin of that type. */
final class ColumnSample {
  /** Where a column's type comes from, which says how far the type can be trusted. */
  enum Declared {
    /** No type is declared: the column is text only because it comes from a CSV file. */
    UNTYPED,
    /** The file declares the type, but the file's writer may not have chosen it deliberately. */
    BY_FILE,
    BY_USER
  }

  final ColumnName name;
  final DataType type;
  final Declared declared;

  /** A plain value for each row, or null. */
  final List<@Nullable Object> cells;

  /** The cells that have a value, as text. */
  final List<String> texts;

  ColumnSample(StructField field, Declared declared, List<@Nullable Object> cells) {
    name = new ColumnName(field.name());
    type = field.dataType();
    this.declared = declared;
    this.cells = cells;
    texts =
        cells.stream()
            .filter(Objects::nonNull)
            .map(NumberText::of)
            .filter(text -> !text.isEmpty())
            .collect(toList());
  }

  String quoted() {
    return name.column.matches("[A-Za-z]\\w*") ? name.column : SqlText.identifier(name.column);
  }

  /**
   * Returns the advice to compute the column with a Spark SQL expression, through {@code --sql}.
   */
  String sqlAdvice(String expression) {
    return "select " + expression + " with " + Options.SQL;
  }
}
