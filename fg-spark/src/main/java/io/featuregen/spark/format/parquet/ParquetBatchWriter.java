package io.featuregen.spark.format.parquet;

import io.featuregen.spark.exec.OutputBatch;
import io.featuregen.spark.format.BatchWriter;
import io.featuregen.spark.storage.Storage;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.jspecify.annotations.Nullable;

/** Writes one Parquet file, by column. */
final class ParquetBatchWriter implements BatchWriter {
  private static final int BUFFER_BYTES = 1 << 16;

  private final FileLayout layout;
  private final FSDataOutputStream output;
  private final ParquetFileWriter file;
  private final PageBytes scratch = new PageBytes();
  private @Nullable RowGroupWriter group;

  ParquetBatchWriter(FileLayout layout, Path path, Configuration conf) throws IOException {
    this.layout = layout;
    output = Storage.of(path, conf).create(path, true, BUFFER_BYTES);
    file =
        new ParquetFileWriter(
            new OpenFile(HadoopStreams.wrap(output)),
            layout.schema,
            ParquetFileWriter.Mode.CREATE,
            layout.rowGroupBytes,
            0,
            ParquetProperties.DEFAULT_COLUMN_INDEX_TRUNCATE_LENGTH,
            ParquetProperties.DEFAULT_STATISTICS_TRUNCATE_LENGTH,
            true);
    file.start();
  }

  @Override
  public void write(OutputBatch batch) throws IOException {
    for (int row = 0; row < batch.rows(); ) {
      if (group == null) {
        group = new RowGroupWriter(layout, batch.features(), scratch);
      }
      row = group.write(batch, row);
      if (group.bufferedBytes() >= layout.rowGroupBytes) {
        flush();
      }
    }
  }

  @Override
  public void finish() throws IOException {
    flush();
    file.end(layout.metadata);
  }

  @Override
  public void close() throws IOException {
    layout.codecs.release();
    output.close();
  }

  private void flush() throws IOException {
    if (group != null) {
      group.writeTo(file);
      group = null;
    }
  }

  /**
   * Wraps a stream that we have opened, so that we can close it when a task fails. parquet-java's
   * writer offers no way to do that.
   */
  private static final class OpenFile implements OutputFile {
    private final PositionOutputStream stream;

    OpenFile(PositionOutputStream stream) {
      this.stream = stream;
    }

    @Override
    public PositionOutputStream create(long blockSize) {
      return stream;
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) {
      return stream;
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
