package io.featuregen.spark.format.orc;

import io.featuregen.spark.catalyst.Datasets;
import io.featuregen.spark.catalyst.OrcSupport;
import io.featuregen.spark.catalyst.SparkFileFormat;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.exec.BoundJob;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.OutputBatch;
import io.featuregen.spark.exec.SharedConf;
import io.featuregen.spark.format.BatchWriter;
import io.featuregen.spark.storage.Storage;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hive.ql.exec.vector.VectorizedRowBatch;
import org.apache.orc.OrcFile;
import org.apache.orc.TypeDescription;
import org.apache.orc.Writer;
import org.apache.orc.mapred.OrcMapredRecordWriter;
import org.apache.orc.mapred.OrcOutputFormat;
import org.apache.orc.mapred.OrcStruct;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Writes ORC output. Features are copied into ORC's own column vectors, and the ORC library encodes
 * them.
 */
public final class OrcOutput implements BatchWriter.Factory {
  private static final long serialVersionUID = 1L;

  /**
   * The rows in one ORC batch. Spark's own writer checks the size of a stripe after this many rows.
   */
  private static final int BATCH_ROWS = 1024;

  private final SharedConf conf;
  private final StructType schema;
  private final int reserves;
  private final String extension;

  /**
   * Creates the output. {@code format} is Spark's ORC format, perhaps with the options of a table.
   */
  public OrcOutput(JobScope scope, SparkFileFormat format, BoundJob bound) throws IOException {
    schema = bound.storedSchema();
    reserves = bound.reserves().size();
    Configuration written = format.writeConf(scope.spark(), schema);
    extension = format.writer(scope.spark(), schema).extension(written);
    conf = scope.share(written);
  }

  @Override
  public String extension() {
    return extension;
  }

  @Override
  public BatchWriter open(Path file) throws IOException {
    TypeDescription type = OrcSupport.orcType(schema);
    Writer writer =
        OrcFile.createWriter(
            file,
            OrcOutputFormat.buildOptions(conf.get())
                .setSchema(type)
                .fileSystem(Storage.of(file, conf.get())));
    OrcSupport.addSparkVersion(writer);
    VectorizedRowBatch vectors = type.createRowBatch(BATCH_ROWS);
    Function<InternalRow, OrcStruct> serializer =
        OrcSupport.serializer(SparkTypes.struct(Arrays.stream(schema.fields(), 0, reserves)));
    @Nullable Object[] cells = new Object[reserves];
    InternalRow reserveRow = Datasets.row(cells);
    return new BatchWriter() {
      private boolean closed;

      @Override
      public void write(OutputBatch batch) throws IOException {
        for (int from = 0; from < batch.rows(); from += BATCH_ROWS) {
          vectors.reset();
          vectors.size = Math.min(BATCH_ROWS, batch.rows() - from);
          for (int row = 0; row < vectors.size && reserves > 0; row++) {
            addReserves(batch, from + row, row);
          }
          for (int i = 0; i < batch.features().size(); i++) {
            OrcVectors.fill(
                batch.features().get(i), from, vectors.size, vectors.cols[reserves + i]);
          }
          writer.addRowBatch(vectors);
        }
      }

      private void addReserves(OutputBatch batch, int row, int index) {
        Arrays.setAll(cells, reserve -> batch.reserve(reserve, row));
        OrcStruct struct = serializer.apply(reserveRow);
        for (int reserve = 0; reserve < reserves; reserve++) {
          OrcMapredRecordWriter.setColumn(
              type.getChildren().get(reserve),
              vectors.cols[reserve],
              index,
              struct.getFieldValue(reserve));
        }
      }

      @Override
      public void finish() throws IOException {
        close();
      }

      @Override
      public void close() throws IOException {
        if (!closed) {
          closed = true;
          writer.close();
        }
      }
    };
  }
}
