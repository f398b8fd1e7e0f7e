package io.featuregen.spark.connector.files;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.exec.EvenPartitions;
import io.featuregen.spark.exec.FeatureJob;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.OutputBatch;
import io.featuregen.spark.format.BatchWriter;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.storage.StagedFolder;
import io.featuregen.spark.storage.Storage;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Writes a job's rows into the staging folder. Each attempt of a task writes files of its own, and
 * the driver takes those of the attempt that succeeded, so nothing is renamed before it is
 * published.
 */
public final class PartFiles {
  private final JobScope scope;
  private final StagedFolder folder;
  private final PartWriter writer;

  public PartFiles(JobScope scope, StagedFolder folder, BatchWriter.Factory files) {
    this.scope = scope;
    this.folder = folder;
    this.writer = new PartWriter(files, folder.runId(), scope);
  }

  /** For a target whose files are not ours to write. */
  public static void refuseFileCount(JobScope scope, String target) {
    if (scope.options().has(Options.OUTPUT_FILES)) {
      throw new FgException(
          "--output-files cannot apply to " + target + ", which decides on its own files.");
    }
  }

  public void write(FeatureJob job) throws IOException {
    JavaRDD<OutputBatch> computed =
        scope.options().has(Options.OUTPUT_FILES)
            ? EvenPartitions.of(job, scope.get(Options.OUTPUT_FILES))
            : job.batches();
    // One file must be there to hold the schema.
    JavaRDD<OutputBatch> batches =
        computed.getNumPartitions() > 0
            ? computed
            : scope.context().parallelize(new ArrayList<OutputBatch>(), 1);
    Optional<String> committer = PlatformCommitter.className(scope, writer.extension());
    if (committer.isPresent()) {
      Path committed = new Path(folder.staging(), "committed");
      PlatformCommitter.write(scope, batches, writer, committer.get(), committed);
      Storage.visible(Storage.of(committed, scope.hadoopConf()), committed)
          .forEach(
              file ->
                  folder.add(
                      file.getPath().getName(),
                      Storage.child(committed, file.getPath().getName())));
    } else {
      writeDirectly(batches, writer, folder.staging().toUri())
          .forEach(file -> folder.add(file._1(), Storage.child(folder.staging(), file._2())));
    }
  }

  /** Returns the name of each file, with the one under which it is staged. */
  private static List<Tuple2<String, String>> writeDirectly(
      JavaRDD<OutputBatch> batches, PartWriter writer, URI staging) {
    return batches
        .mapPartitionsWithIndex(
            (partition, part) -> {
              String prefix = "attempt-" + TaskContext.get().taskAttemptId() + "-";
              return writer
                  .write(partition, part, name -> Storage.child(new Path(staging), prefix + name))
                  .stream()
                  .map(name -> new Tuple2<>(name, prefix + name))
                  .iterator();
            },
            false)
        .collect();
  }
}
