package io.featuregen.spark.format.parquet;

import io.featuregen.spark.catalyst.CellCopier;
import io.featuregen.spark.catalyst.SparkFileFormat;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.OutputBatch;
import io.featuregen.spark.exec.RejectFormat;
import io.featuregen.spark.exec.RejectSink;
import io.featuregen.spark.format.BatchWriter;
import io.featuregen.spark.task.BatchColumn;
import io.featuregen.spark.task.InputBatch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;

/** Writes rejected rows as Parquet, for any source that is not text. */
public final class ParquetRejects implements RejectFormat {
  private static final long serialVersionUID = 1L;

  private final BatchWriter.Factory files;

  /** Creates the format. {@code columns} are all the readable columns of the source. */
  public ParquetRejects(JobScope scope, StructType columns) throws IOException {
    StructType schema =
        SparkTypes.withoutVoid(
            SparkTypes.struct(
                Stream.concat(
                    Stream.of(SparkTypes.field(REASON, DataTypes.StringType)),
                    Arrays.stream(columns.fields()))));
    files = ParquetOutput.of(scope, SparkFileFormat.parquet(), schema, schema.size());
  }

  @Override
  public String extension() {
    return ".parquet";
  }

  @Override
  public RejectSink.Writer open(Path file, Configuration conf, StructType schema)
      throws IOException {
    BatchWriter output = files.open(file);
    CellCopier texts = new CellCopier(DataTypes.StringType);
    return new RejectSink.Writer() {
      @Override
      public void write(InputBatch batch, SortedMap<Integer, String> reasons) throws IOException {
        int[] rows = reasons.keySet().stream().mapToInt(Integer::intValue).toArray();
        List<BatchColumn> columns = new ArrayList<>();
        columns.add(texts.ofCells(reasons.values().stream().map(UTF8String::fromString).toArray()));
        batch.columns().forEach(column -> columns.add(column.select(rows)));
        output.write(OutputBatch.withoutFeatures(columns, rows.length));
      }

      @Override
      public void close() throws IOException {
        try (BatchWriter closed = output) {
          closed.finish();
        }
      }
    };
  }
}
