package io.featuregen.spark.catalyst;

import java.io.Closeable;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.TaskAttemptID;
import org.apache.hadoop.mapreduce.task.TaskAttemptContextImpl;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.datasources.OutputWriter;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;
import org.apache.spark.sql.execution.datasources.parquet.ParquetOutputWriter;
import org.apache.spark.sql.execution.datasources.parquet.ParquetWriteSupport;
import org.apache.spark.sql.types.StructType;

/**
 * Spark's own way of putting rows into Parquet, for the columns that we do not encode ourselves.
 */
public final class ParquetSupport {
  private ParquetSupport() {}

  /** The configuration with which Spark would write this schema. */
  public static Configuration configure(SparkSession spark, StructType schema) throws IOException {
    Job job = Job.getInstance(Frames.hadoopConf(spark));
    new ParquetFileFormat()
        .prepareWrite(spark, job, scala.collection.immutable.Map$.MODULE$.empty(), schema);
    return job.getConfiguration();
  }

  /** Sets {@code conf} to the schema, and returns a support that is to be initialised with it. */
  public static WriteSupport<InternalRow> forSchema(StructType schema, Configuration conf) {
    ParquetWriteSupport.setSchema(schema, conf);
    return new ParquetWriteSupport();
  }

  /** A file that takes one row at a time, under a configuration from {@link #configure}. */
  public static final class RowFile implements Closeable {
    private final OutputWriter writer;

    public RowFile(Path file, Configuration conf) {
      writer =
          new ParquetOutputWriter(
              file.toString(), new TaskAttemptContextImpl(conf, new TaskAttemptID()));
    }

    public void write(InternalRow row) {
      writer.write(row);
    }

    @Override
    public void close() {
      writer.close();
    }
  }
}
