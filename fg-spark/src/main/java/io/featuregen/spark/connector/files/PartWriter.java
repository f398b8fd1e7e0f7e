package io.featuregen.spark.connector.files;

import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.OutputBatch;
import io.featuregen.spark.format.BatchWriter;
import io.featuregen.spark.option.Options;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.apache.hadoop.fs.Path;

/** Writes the files of one task. */
final class PartWriter implements Serializable {
  private static final long serialVersionUID = 1L;

  private final BatchWriter.Factory files;
  private final String runId;
  private final long maxRows;

  private final boolean oneFileEach;

  PartWriter(BatchWriter.Factory files, String runId, JobScope scope) {
    this.files = files;
    this.runId = runId;
    oneFileEach = scope.options().has(Options.OUTPUT_FILES);
    long limit = Long.parseLong(scope.spark().conf().get("spark.sql.files.maxRecordsPerFile"));
    maxRows = limit > 0 && !oneFileEach ? limit : Long.MAX_VALUE;
  }

  String extension() {
    return files.extension();
  }

  /**
   * Returns the names of the files, which {@code paths} places. Unless their number is set, only
   * the first task writes one without rows.
   */
  List<String> write(int partition, Iterator<OutputBatch> batches, Function<String, Path> paths)
      throws IOException {
    List<String> names = new ArrayList<>();
    OutputBatch batch = batches.hasNext() ? batches.next() : null;
    int from = 0;
    while (batch != null || ((partition == 0 || oneFileEach) && names.isEmpty())) {
      String name =
          String.format(
              Locale.ROOT, "part-%05d-%s-c%03d%s", partition, runId, names.size(), extension());
      names.add(name);
      try (BatchWriter file = files.open(paths.apply(name))) {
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
    return names;
  }
}
