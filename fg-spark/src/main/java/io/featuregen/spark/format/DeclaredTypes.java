package io.featuregen.spark.format;

import static java.util.Arrays.asList;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.ColumnNames;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Suggestions;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.exec.ExpectedColumns;
import io.featuregen.spark.exec.RejectFormat;
import io.featuregen.spark.option.OptionValues;
import io.featuregen.spark.option.Options;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** The column types that {@code --input-schema} declares. */
public final class DeclaredTypes {
  private final StructType declared;
  private final Set<String> names;

  public DeclaredTypes(OptionValues options) {
    declared = options.declaredSchema();
    names = new LinkedHashSet<>(asList(declared.fieldNames()));
  }

  /** The type that is declared for a column. A length, as in varchar(3), never cuts text. */
  public Optional<DataType> typeOf(String column) {
    return ColumnNames.matches(column, names).stream()
        .findFirst()
        .map(name -> SparkTypes.withoutLengths(declared.apply(name).dataType()));
  }

  /**
   * Returns a stored column in its declared type, if it has one. {@code holder} names the file or
   * table for an error.
   */
  public StructField retype(StructField field, Object holder) {
    DataType type = typeOf(field.name()).orElse(null);
    if (type != null && !TypeConversion.isPossible(field.dataType(), type)) {
      throw new FgException(
          Options.INPUT_SCHEMA
              + " declares "
              + Messages.quote(field.name())
              + " as "
              + type.catalogString()
              + ", but in "
              + holder
              + " it is "
              + field.dataType().catalogString()
              + ".");
    }
    return new StructField(
        field.name(), type == null ? field.dataType().asNullable() : type, true, field.metadata());
  }

  /** The columns in their declared types, or else as text. */
  public StructType orText(Collection<String> columns) {
    return SparkTypes.struct(
        columns.stream()
            .filter(name -> !name.equals(RejectFormat.REASON))
            .map(name -> SparkTypes.field(name, typeOf(name).orElse(DataTypes.StringType))));
  }

  /** The columns to assume for an input that is empty, and so shows none. */
  public StructType assumed(ExpectedColumns expected) {
    Set<String> columns = new LinkedHashSet<>(names);
    expected.all().stream().filter(name -> !typeOf(name).isPresent()).forEach(columns::add);
    return orText(columns);
  }

  /**
   * Refuses a declared column that {@code columns} lacks. The error names {@code holder}, and ends
   * with {@code advice}.
   */
  public void requireAllIn(List<String> columns, String holder, String advice) {
    for (String name : names) {
      if (ColumnNames.matches(name, columns).isEmpty()) {
        throw new FgException(
            Options.INPUT_SCHEMA
                + " declares "
                + Messages.quote(name)
                + ", which "
                + holder
                + " lacks."
                + Suggestions.suggest(name, columns)
                + advice);
      }
    }
  }
}
