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

/** The sampled cells of one column, with what is declared of it. */
final class ColumnSample {
  /** What the input's schema says of a column's text or numbers. */
  enum Declared {
    /** Nothing: the column is text only because it comes from a CSV file. */
    UNTYPED,
    /** The file has the type, but its writer may not have meant much by it. */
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

  /** The advice to compute the column anew by an expression of Spark SQL. */
  String sqlAdvice(String expression) {
    return "select " + expression + " with " + Options.SQL;
  }
}
