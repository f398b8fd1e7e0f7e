package io.featuregen.spark.format.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.featuregen.spark.exec.ExpectedColumns;
import io.featuregen.spark.option.OptionValues;
import io.featuregen.spark.option.Options;
import java.io.Serializable;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.Stream;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Which columns of a CSV table a job reads, and how their cells are parsed. */
final class CsvColumns implements Serializable {
  private static final long serialVersionUID = 1L;

  /** All columns of the table. */
  final StructType schema;

  /** For each column of the batches, its index in the table. */
  final int[] selected;

  /** The separator with which rejected rows are written. */
  final String separator;

  final byte[] nullMark;
  final ZoneId zone;
  private final BitSet decimalCommas = new BitSet();

  CsvColumns(
      StructType schema,
      StructType columns,
      String separator,
      ExpectedColumns expected,
      OptionValues options,
      ZoneId zone) {
    this.schema = schema;
    this.selected = Stream.of(columns.fieldNames()).mapToInt(schema::fieldIndex).toArray();
    this.separator = separator;
    this.nullMark = options.get(Options.NULL_VALUE).getBytes(UTF_8);
    this.zone = zone;
    for (int i = 0; i < schema.size() && options.get(Options.DECIMAL_COMMA); i++) {
      StructField field = schema.fields()[i];
      decimalCommas.set(
          i, field.dataType() instanceof NumericType || expected.isReadAsNumber(field.name()));
    }
  }

  /**
   * Whether a column's cells must be parsed: the job reads the column, or its cells must be checked
   * against a type.
   */
  boolean isParsed(int column) {
    return isTyped(column) || Arrays.stream(selected).anyMatch(index -> index == column);
  }

  boolean isTyped(int column) {
    return !(schema.fields()[column].dataType() instanceof StringType);
  }

  boolean hasDecimalCommas(int column) {
    return decimalCommas.get(column);
  }
}
