package io.featuregen.spark.format;

import io.featuregen.spark.catalyst.SparkFileFormat;
import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.task.BatchReader;
import io.featuregen.spark.task.InputBatch;
import java.util.Iterator;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Reads ranges of files with one of Spark's own readers. */
public final class SparkRangeReader implements FileSplit.RangeReader {
  private static final long serialVersionUID = 1L;

  private final Projection projection;
  private final SparkFileFormat.Reader reader;

  /** {@code schema} is that of the files, and {@code columns} what is wanted of them. */
  public SparkRangeReader(
      JobScope scope,
      SparkFileFormat format,
      StructType schema,
      StructType columns,
      int batchRows) {
    projection = new Projection(schema, columns, SparkSessions.timeZone(scope.spark()));
    reader =
        format.reader(
            scope.spark(), SparkTypes.withoutVoid(schema), projection.stored(), batchRows);
  }

  @Override
  public BatchReader open(DataFile file, long start, long end, Configuration conf) {
    Iterator<InputBatch> batches = reader.read(file.path(), start, end - start, file.length());
    return projection.apply(
        new BatchReader() {
          @Override
          public @Nullable InputBatch next() {
            return batches.hasNext() ? batches.next() : null;
          }

          @Override
          public void close() {
            // Spark closes its readers at their end, or at the task's.
          }
        },
        file);
  }
}
