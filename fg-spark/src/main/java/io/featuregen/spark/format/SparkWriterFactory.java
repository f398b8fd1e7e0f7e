package io.featuregen.spark.format;

import io.featuregen.spark.catalyst.Datasets;
import io.featuregen.spark.catalyst.PlainValues;
import io.featuregen.spark.catalyst.SparkFileFormat;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.OutputBatch;
import io.featuregen.spark.exec.SharedConf;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Writes files row by row, with one of Spark's own writers. */
public final class SparkWriterFactory implements BatchWriter.Factory {
  private static final long serialVersionUID = 1L;

  private final SparkFileFormat.Writer writer;
  private final SharedConf conf;
  private final StructType schema;
  private final int[] sources;

  public SparkWriterFactory(JobScope scope, SparkFileFormat format, StructType schema)
      throws IOException {
    this(scope, format, schema, IntStream.range(0, schema.size()).toArray());
  }

  /**
   * Creates a factory that picks and orders the columns. {@code sources} has, for each column of
   * the files, its index in the job's output.
   */
  public SparkWriterFactory(
      JobScope scope, SparkFileFormat format, StructType schema, int[] sources) throws IOException {
    this.writer = format.writer(scope.spark(), schema);
    this.conf = scope.share(format.writeConf(scope.spark(), schema));
    this.schema = schema;
    this.sources = sources.clone();
  }

  @Override
  public String extension() {
    return writer.extension(conf.get());
  }

  @Override
  public BatchWriter open(Path file) {
    SparkFileFormat.RowFile output = writer.open(file, conf.get());
    @Nullable Object[] cells = new Object[sources.length];
    InternalRow ordered = Datasets.row(cells);
    return new BatchWriter() {
      @Override
      public void write(OutputBatch batch) {
        batch
            .rowIterator()
            .forEachRemaining(
                row -> {
                  Arrays.setAll(
                      cells, i -> PlainValues.get(row, sources[i], schema.fields()[i].dataType()));
                  output.write(ordered);
                });
      }

      @Override
      public void finish() {
        output.close();
      }

      @Override
      public void close() {
        output.close();
      }
    };
  }
}
