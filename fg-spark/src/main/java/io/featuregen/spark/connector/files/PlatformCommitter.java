package io.featuregen.spark.connector.files;

import static java.util.Collections.singletonList;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.exec.Failures;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.OutputBatch;
import io.featuregen.spark.storage.Storage;
import java.io.IOException;
import java.util.Iterator;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.OutputCommitter;
import org.apache.hadoop.mapreduce.RecordWriter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;
import org.apache.parquet.hadoop.ParquetOutputCommitter;
import org.apache.parquet.hadoop.ParquetOutputFormat;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.RuntimeConfig;
import org.slf4j.LoggerFactory;
import scala.Tuple2;

/**
 * Writes part files under the output committer that a platform has set, as Jindo and S3A do. Hadoop
 * makes its instances.
 */
public final class PlatformCommitter extends FileOutputFormat<Object, Iterator<OutputBatch>> {
  private static final String COMMITTER = "featuregen.committer.class";

  /**
   * The committer that the session names for files with this extension, unless it is Spark's
   * default.
   */
  static Optional<String> className(JobScope scope, String extension) {
    RuntimeConfig conf = scope.spark().conf();
    String parquet =
        extension.endsWith(".parquet") ? conf.get("spark.sql.parquet.output.committer.class") : "";
    String any = scope.hadoopConf().get("spark.sql.sources.outputCommitterClass", "");
    return Stream.of(parquet, any)
        .filter(name -> !name.isEmpty() && !name.equals(ParquetOutputCommitter.class.getName()))
        .findFirst();
  }

  static void write(
      JobScope scope,
      JavaRDD<OutputBatch> batches,
      PartWriter writer,
      String committer,
      Path folder) {
    LoggerFactory.getLogger(PlatformCommitter.class)
        .info("Writing under the committer {}", committer);
    Configuration conf = new Configuration(scope.hadoopConf());
    conf.set(COMMITTER, committer);
    conf.set(ParquetOutputFormat.JOB_SUMMARY_LEVEL, "NONE");
    // The staging folder is thrown away on a failure, so a committer that renames need do so only
    // once.
    conf.setInt("mapreduce.fileoutputcommitter.algorithm.version", 2);
    batches
        .mapPartitionsToPair(
            part ->
                singletonList(new Tuple2<Object, Iterator<OutputBatch>>(writer, part)).iterator())
        .saveAsNewAPIHadoopFile(
            folder.toString(), Object.class, Iterator.class, PlatformCommitter.class, conf);
  }

  @Override
  public synchronized OutputCommitter getOutputCommitter(TaskAttemptContext task)
      throws IOException {
    String name = task.getConfiguration().get(COMMITTER);
    try {
      return Class.forName(name, true, Thread.currentThread().getContextClassLoader())
          .asSubclass(OutputCommitter.class)
          .getDeclaredConstructor(Path.class, TaskAttemptContext.class)
          .newInstance(getOutputPath(task), task);
    } catch (ReflectiveOperationException e) {
      throw new FgException(
          "Cannot start the output committer " + name + ": " + Failures.explain(e), e);
    }
  }

  /** Each task gives one record: its writer, and all its batches. */
  @Override
  public RecordWriter<Object, Iterator<OutputBatch>> getRecordWriter(TaskAttemptContext task)
      throws IOException {
    Path work = getDefaultWorkFile(task, "").getParent();
    return new RecordWriter<Object, Iterator<OutputBatch>>() {
      @Override
      public void write(Object writer, Iterator<OutputBatch> batches) throws IOException {
        ((PartWriter) writer)
            .write(
                task.getTaskAttemptID().getTaskID().getId(),
                batches,
                name -> Storage.child(work, name));
      }

      @Override
      public void close(TaskAttemptContext context) {}
    };
  }
}
