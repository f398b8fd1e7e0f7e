package io.featuregen.spark.parquet;

import io.featuregen.spark.job.Chunk;
import java.io.IOException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.RecordWriter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.util.HadoopOutputFile;
import org.jspecify.annotations.Nullable;

/** Writes a task's chunks to one Parquet file, under Spark's commit protocol. */
public final class ChunkOutputFormat extends FileOutputFormat<NullWritable, Chunk> {
  @Override
  public RecordWriter<NullWritable, Chunk> getRecordWriter(TaskAttemptContext task)
      throws IOException {
    FileLayout layout = new FileLayout(task.getConfiguration());
    return new ChunkWriter(
        layout, getDefaultWorkFile(task, layout.codec.getExtension() + ".parquet"), task);
  }

  private static final class ChunkWriter extends RecordWriter<NullWritable, Chunk> {
    private final FileLayout layout;
    private final HadoopOutputFile path;
    private final PageBytes scratch = new PageBytes();
    private @Nullable ParquetFileWriter file;
    private @Nullable RowGroup group;

    ChunkWriter(FileLayout layout, Path path, TaskAttemptContext task) throws IOException {
      this.layout = layout;
      this.path = HadoopOutputFile.fromPath(path, task.getConfiguration());
      if (task.getTaskAttemptID().getTaskID().getId() == 0) {
        // Other tasks write no file without rows, but one file must be there to hold the schema.
        open();
      }
    }

    @Override
    public void write(NullWritable key, Chunk chunk) throws IOException {
      if (group == null) {
        group = new RowGroup(layout, chunk.features(), scratch);
      }
      group.write(chunk);
      if (group.bufferedBytes() >= layout.rowGroupBytes) {
        flush();
      }
    }

    @Override
    public void close(TaskAttemptContext task) throws IOException {
      try {
        flush();
        if (file != null) {
          file.end(layout.metadata);
        }
      } finally {
        layout.codecs.release();
      }
    }

    private void flush() throws IOException {
      if (group != null) {
        group.writeTo(open());
        group = null;
      }
    }

    private ParquetFileWriter open() throws IOException {
      if (file == null) {
        file =
            new ParquetFileWriter(
                path,
                layout.schema,
                ParquetFileWriter.Mode.CREATE,
                layout.rowGroupBytes,
                ParquetWriter.MAX_PADDING_SIZE_DEFAULT,
                ParquetProperties.DEFAULT_COLUMN_INDEX_TRUNCATE_LENGTH,
                ParquetProperties.DEFAULT_STATISTICS_TRUNCATE_LENGTH,
                true);
        file.start();
      }
      return file;
    }
  }
}
