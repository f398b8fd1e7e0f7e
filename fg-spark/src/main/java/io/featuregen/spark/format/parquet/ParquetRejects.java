package io.featuregen.spark.format.parquet;

import io.featuregen.spark.catalyst.Datasets;
import io.featuregen.spark.catalyst.SparkFileFormat;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.RejectFormat;
import io.featuregen.spark.exec.RejectSink;
import io.featuregen.spark.exec.SharedConf;
import io.featuregen.spark.task.InputBatch;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;

/** Rejected rows of any source that is not text. */
public final class ParquetRejects implements RejectFormat {
  private static final long serialVersionUID = 1L;

  private final SparkFileFormat.Writer writer;
  private final SharedConf writeConf;

  /** {@code columns} are all that can be read of the source. */
  public ParquetRejects(JobScope scope, StructType columns) throws IOException {
    StructType schema =
        SparkTypes.withoutVoid(
            SparkTypes.struct(
                Stream.concat(
                    Stream.of(SparkTypes.field(REASON, DataTypes.StringType)),
                    Arrays.stream(columns.fields()))));
    writer = SparkFileFormat.parquet().writer(scope.spark(), schema);
    writeConf = scope.share(SparkFileFormat.parquet().writeConf(scope.spark(), schema));
  }

  @Override
  public String extension() {
    return ".parquet";
  }

  @Override
  public RejectSink.Writer open(Path file, Configuration conf, StructType schema) {
    SparkFileFormat.RowFile output = writer.open(file, writeConf.get());
    return new RejectSink.Writer() {
      @Override
      public void write(InputBatch batch, int row, String reason) {
        output.write(
            Datasets.row(
                Stream.concat(
                        Stream.of(UTF8String.fromString(reason)),
                        batch.columns().stream().map(column -> column.get(row)))
                    .toArray()));
      }

      @Override
      public void close() {
        output.close();
      }
    };
  }
}
