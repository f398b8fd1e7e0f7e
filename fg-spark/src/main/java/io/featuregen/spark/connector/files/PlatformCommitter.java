package io.featuregen.spark.connector.files;

import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.exec.Failures;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SharedConf;
import io.featuregen.spark.exec.TaskOutput;
import io.featuregen.spark.exec.TaskResults;
import io.featuregen.spark.exec.Written;
import io.featuregen.spark.storage.Storage;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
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
 * instantiates this class.
 */
public final class PlatformCommitter extends FileOutputFormat<Object, TaskOutput> {
  private static final String COMMITTER = "featuregen.committer.class";

  /**
   * Returns the class name of the committer that the session sets for files with the given
   * extension, unless that is Spark's default.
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

  /**
   * Writes the part files under a committer, and returns the tasks' results. Each result is
   * committed as a file beside the part files, and then read back.
   */
  static JavaRDD<Written<PartWriter.StagedFile>> write(
      JobScope scope, JavaRDD<TaskOutput> tasks, PartWriter writer, String committer, Path folder) {
    LoggerFactory.getLogger(PlatformCommitter.class)
        .info("Writing under the committer {}", committer);
    Configuration conf = new Configuration(scope.hadoopConf());
    conf.set(COMMITTER, committer);
    conf.set(ParquetOutputFormat.JOB_SUMMARY_LEVEL, "NONE");
    // The staging folder is thrown away on a failure, so a committer that renames need do so only
    // once.
    conf.setInt("mapreduce.fileoutputcommitter.algorithm.version", 2);
    tasks
        .mapToPair(task -> new Tuple2<Object, TaskOutput>(writer, task))
        .saveAsNewAPIHadoopFile(
            folder.toString(), Object.class, TaskOutput.class, PlatformCommitter.class, conf);
    URI committed = folder.toUri();
    SharedConf shared = scope.sharedConf();
    List<Integer> partitions =
        IntStream.range(0, tasks.getNumPartitions()).boxed().collect(toList());
    return scope
        .context()
        .parallelize(partitions, partitions.size())
        .map(
            partition ->
                TaskResults.unpack(
                    Storage.read(resultFile(new Path(committed), partition), shared.get())));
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

  /**
   * Returns a writer that takes one record for each task. The record's key is the {@link
   * PartWriter}, and its value is the task's whole output.
   */
  @Override
  public RecordWriter<Object, TaskOutput> getRecordWriter(TaskAttemptContext task)
      throws IOException {
    Path work = getDefaultWorkFile(task, "").getParent();
    return new RecordWriter<Object, TaskOutput>() {
      @Override
      public void write(Object writer, TaskOutput output) throws IOException {

        byte[] result = TaskResults.pack(((PartWriter) writer).write(output, work));
        try (OutputStream file =
            Storage.of(work, task.getConfiguration())
                .create(resultFile(work, output.partition()))) {
          file.write(result);
        }
      }

      @Override
      public void close(TaskAttemptContext context) {}
    };
  }

  private static Path resultFile(Path folder, int partition) {
    return new Path(folder, "result-" + partition);
  }
}
