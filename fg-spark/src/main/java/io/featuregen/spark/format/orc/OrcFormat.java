package io.featuregen.spark.format.orc;

import static java.util.Arrays.asList;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.catalyst.OrcSupport;
import io.featuregen.spark.catalyst.SparkFileFormat;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.UnreadableColumn;
import io.featuregen.spark.format.ColumnarTable;
import io.featuregen.spark.format.DataFile;
import io.featuregen.spark.format.FileSplit;
import io.featuregen.spark.format.SparkRangeReader;
import io.featuregen.spark.option.OptionValues;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.orc.OrcFile;
import org.apache.orc.Reader;
import org.apache.orc.TypeDescription;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Reads ORC input. */
public final class OrcFormat implements ColumnarTable.Format {
  private static final long serialVersionUID = 1L;

  private final String[] declaredNames;

  public OrcFormat(OptionValues options) {
    declaredNames = options.declaredSchema().fieldNames();
  }

  @Override
  public StructType schemaOf(DataFile file, Configuration conf) throws IOException {
    try (Reader reader =
        OrcFile.createReader(file.path(), OrcFile.readerOptions(conf).maxLength(file.length()))) {
      TypeDescription schema = reader.getSchema();
      List<String> names = schema.getFieldNames();
      if (names.equals(
          asList(
              "operation",
              "originalTransaction",
              "bucket",
              "rowId",
              "currentTransaction",
              "row"))) {
        throw new FgException(
            file
                + " belongs to a transactional Hive table, whose files cannot be read on their"
                + " own.");
      }
      // Older versions of Hive keep the column names only in the catalog, and write _col0, _col1
      // and so on.
      boolean nameless =
          names.stream().allMatch(name -> name.matches("_col\\d+"))
              && Stream.of(declaredNames).noneMatch(names::contains);
      return SparkTypes.struct(
          IntStream.range(0, names.size())
              .mapToObj(
                  i ->
                      field(
                          nameless && i < declaredNames.length ? declaredNames[i] : names.get(i),
                          schema.getChildren().get(i))));
    }
  }

  @Override
  public FileSplit.RangeReader reader(
      JobScope scope, DataFile sample, StructType schema, StructType columns, int batchRows)
      throws IOException {
    return new SparkRangeReader(
        scope,
        SparkFileFormat.orc(),
        schema,
        columns,
        Math.min(batchRows, OrcSupport.rowsThatFit(sample.path(), scope.hadoopConf())));
  }

  private static StructField field(String name, TypeDescription type) {
    try {
      return SparkTypes.field(name, OrcSupport.sparkType(type));
    } catch (Exception e) {
      // Scala throws checked exceptions without declaring them.
      return UnreadableColumn.of(name, "has the type " + type + ", which Spark cannot read.");
    }
  }
}
