package io.featuregen.spark.text;

import static java.util.Arrays.asList;

import io.featuregen.core.text.Names;
import java.nio.charset.Charset;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** What the user says about text files, and what the config expects of them. */
public final class TextOptions {
  final @Nullable Charset encoding;
  final @Nullable Character separator;
  final Set<Switch> switches;
  final StructType schema;

  /** The columns that features read. */
  final Set<String> inputs = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

  /** These and all others that are expected. They help to find the header. */
  final Set<String> wanted = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

  /** Habits of CSV that a file may lack. */
  public enum Switch {
    NO_HEADER,
    NO_QUOTES
  }

  /** {@code schema} declares types for some or all columns, or is empty. */
  public TextOptions(
      @Nullable Charset encoding,
      @Nullable Character separator,
      Set<Switch> switches,
      StructType schema,
      Collection<String> inputs,
      Collection<String> others) {
    this.encoding = encoding;
    this.separator = separator;
    this.switches = switches;
    this.schema = schema;
    this.inputs.addAll(inputs);
    wanted.addAll(inputs);
    wanted.addAll(others);
  }

  public StructType schema() {
    return schema;
  }

  /** The columns to assume for an input that is empty, and so shows none. */
  public StructType assumedSchema() {
    return schema.isEmpty() ? typed(wanted) : schema;
  }

  /** The columns in their declared types, or else as text. */
  StructType typed(Collection<String> names) {
    return new StructType(
        names.stream()
            .map(
                name -> DataTypes.createStructField(name, typeOf(name, DataTypes.StringType), true))
            .toArray(StructField[]::new));
  }

  DataType typeOf(String column, DataType fallback) {
    List<String> declared = Names.matches(column, asList(schema.fieldNames()));
    return declared.isEmpty() ? fallback : schema.apply(declared.get(0)).dataType();
  }
}
