package io.featuregen.spark.format;

import io.featuregen.spark.catalyst.SparkFileFormat;
import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.task.BatchReader;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** Reads ranges of files with one of Spark's own readers. */
public final class SparkRangeReader implements FileSplit.RangeReader {
  private static final long serialVersionUID = 1L;

  private final Projection projection;
  private final SparkFileFormat.Reader reader;

  /**
   * Creates a reader. {@code schema} is the schema of the files, and {@code columns} are the
   * columns to read from them.
   */
  public SparkRangeReader(
      JobScope scope,
      SparkFileFormat format,
      StructType schema,
      StructType columns,
      int batchRows) {
    projection = new Projection(schema, columns, SparkSessions.timeZone(scope.spark()));
    SparkSession exactNames = SparkSessions.copy(scope.spark());
    exactNames.conf().set("spark.sql.caseSensitive", true);
    reader =
        format.reader(exactNames, SparkTypes.withoutVoid(schema), projection.stored(), batchRows);
  }

  /** The wanted columns that the files have, under the files' names and types. */
  public StructType storedColumns() {
    return projection.stored();
  }

  @Override
  public BatchReader open(DataFile file, long start, long end, Configuration conf) {
    return projection.apply(reader.read(file.path(), start, end - start, file.length()), file);
  }
}
