package io.featuregen.spark.connector.files;

import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.OutputBatch;
import io.featuregen.spark.exec.TaskOutput;
import io.featuregen.spark.exec.Written;
import io.featuregen.spark.format.BatchWriter;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.storage.Storage;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;

/** Writes the files of one task. */
final class PartWriter implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A part file that waits to be published. */
  static final class StagedFile implements Serializable {
    private static final long serialVersionUID = 1L;

    final String name;
    final String stagedName;

    StagedFile(String name, String stagedName) {
      this.name = name;
      this.stagedName = stagedName;
    }
  }

  private final BatchWriter.Factory files;
  private final String runId;
  private final long maxRows;

  private final boolean oneFileEach;

  PartWriter(BatchWriter.Factory files, String runId, JobScope scope) {
    this.files = files;
    this.runId = runId;
    oneFileEach = scope.options().has(Options.OUTPUT_FILES);
    long limit = Long.parseLong(scope.spark().conf().get("spark.sql.files.maxRecordsPerFile"));
    boolean keepsGroups = scope.options().has(Options.SHUFFLE_BY);
    maxRows = limit > 0 && !oneFileEach && !keepsGroups ? limit : Long.MAX_VALUE;
  }

  String extension() {
    return files.extension();
  }

  /**
   * Writes a task's part files into a folder, under names that no other attempt uses. A task
   * without rows writes an empty file only if it is the first task, or if the number of files is
   * set.
   */
  Written<StagedFile> write(TaskOutput task, Path folder) throws IOException {
    String prefix = "attempt-" + TaskContext.get().taskAttemptId() + "-";
    int partition = task.partition();
    Iterator<OutputBatch> batches = task.batches();
    List<StagedFile> written = new ArrayList<>();
    OutputBatch batch = batches.hasNext() ? batches.next() : null;
    int from = 0;
    while (batch != null || ((partition == 0 || oneFileEach) && written.isEmpty())) {
      String name =
          String.format(
              Locale.ROOT, "part-%05d-%s-c%03d%s", partition, runId, written.size(), extension());
      written.add(new StagedFile(name, prefix + name));
      try (BatchWriter file = files.open(Storage.child(folder, prefix + name))) {
        for (long room = maxRows; batch != null && room > 0; ) {
          int count = (int) Math.min(room, batch.rows() - from);
          file.write(batch.slice(from, from + count));
          room -= count;
          from += count;
          if (from == batch.rows()) {
            batch = batches.hasNext() ? batches.next() : null;
            from = 0;
          }
        }
        file.finish();
      }
    }
    return new Written<>(task.counts(), written);
  }
}
