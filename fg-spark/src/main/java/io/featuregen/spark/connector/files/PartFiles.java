package io.featuregen.spark.connector.files;

import static java.util.Collections.singletonList;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.exec.EvenPartitions;
import io.featuregen.spark.exec.FeatureJob;
import io.featuregen.spark.exec.JobCounts;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.TaskOutput;
import io.featuregen.spark.exec.Written;
import io.featuregen.spark.format.BatchWriter;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.storage.StagedFolder;
import io.featuregen.spark.storage.Storage;
import java.io.IOException;
import java.net.URI;
import java.util.Optional;
import java.util.UUID;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;

/**
 * Writes a job's rows into the staging folder. Each attempt of a task writes files of its own, and
 * the driver takes those of the attempt whose counts it has received.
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

  /** Refuses {@code --output-files} for a target that writes its own files. */
  public static void refuseFileCount(JobScope scope, String target) {
    if (scope.options().has(Options.OUTPUT_FILES)) {
      throw new FgException(
          Options.OUTPUT_FILES
              + " cannot apply to "
              + target
              + ", which decides on its own files.");
    }
  }

  public JobCounts write(FeatureJob job) throws IOException {
    return scope.options().has(Options.OUTPUT_FILES) && !scope.options().has(Options.SHUFFLE_BY)
        ? EvenPartitions.write(job, scope.get(Options.OUTPUT_FILES), this::stage)
        : stage(job.tasks());
  }

  private JobCounts stage(JavaRDD<TaskOutput> computed) throws IOException {
    // At least one file must be written, to hold the schema.
    JavaRDD<TaskOutput> tasks =
        computed.getNumPartitions() > 0
            ? computed
            : scope.context().parallelize(singletonList(0), 1).map(first -> TaskOutput.empty());
    Optional<String> committer = PlatformCommitter.className(scope, writer.extension());
    Path staging = new Path(folder.staging(), "parts-" + UUID.randomUUID());
    Written<PartWriter.StagedFile> written =
        Written.by(
            committer.isPresent()
                ? PlatformCommitter.write(scope, tasks, writer, committer.get(), staging)
                : writeDirectly(tasks, writer, staging.toUri()));
    written.items().forEach(file -> folder.add(file.name, Storage.child(staging, file.stagedName)));
    return written.counts();
  }

  private static JavaRDD<Written<PartWriter.StagedFile>> writeDirectly(
      JavaRDD<TaskOutput> tasks, PartWriter parts, URI staging) {
    return tasks.map(task -> parts.write(task, new Path(staging)));
  }
}
