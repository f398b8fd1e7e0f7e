package io.featuregen.spark.run;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.connector.Target;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.PartitionSpec;
import io.featuregen.spark.report.RunReport;
import io.featuregen.spark.storage.StagedFolder;
import io.featuregen.spark.storage.Storage;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Where a run's report goes: into the output folder, to {@code --report}, or nowhere. */
final class ReportTarget {
  private static final String FILE_NAME = ".+\\.(json|html)";

  private final Configuration conf;
  private final @Nullable StagedFolder output;
  private final @Nullable Path folder;
  private final String name;

  ReportTarget(JobScope scope, Target target) throws IOException {
    conf = scope.hadoopConf();
    output = target.folder().orElse(null);
    Path path =
        scope.options().has(Options.REPORT)
            ? Storage.resolve(scope.get(Options.REPORT), conf)
            : null;
    if (path != null && path.getName().matches(FILE_NAME)) {
      folder = path.getParent();
      name = path.getName().substring(0, path.getName().lastIndexOf('.'));
    } else {
      folder = path != null || output == null ? path : output.target();
      name = RunReport.NAME;
    }
  }

  /** The value of {@code --report} for one day of a range. */
  static String within(String option, PartitionSpec day) {
    int name = option.lastIndexOf('/') + 1;
    return option.matches(FILE_NAME)
        ? option.substring(0, name) + day.folderName() + "/" + option.substring(name)
        : option + "/" + day.folderName();
  }

  /** The report that an earlier run has left here. */
  Optional<RunReport> earlier() throws IOException {
    if (folder == null) {
      throw new FgException(
          "--skip-done goes by the reports of earlier runs, and a table has no folder for them."
              + " Name one with --report.");
    }
    return RunReport.find(Storage.child(folder, name + ".json"), conf);
  }

  void prepare() throws IOException {
    if (folder != null) {
      check(folder);
    }
  }

  /** A report in the output folder is published with it. */
  void stage(RunReport report) throws IOException {
    if (output != null && output.target().equals(folder)) {
      for (Map.Entry<String, byte[]> file : report.files(name).entrySet()) {
        output.add(file.getKey(), file.getValue());
      }
    }
  }

  /** Any other is written once the output has been published. */
  void writeElsewhere(RunReport report) throws IOException {
    if (folder != null && (output == null || !output.target().equals(folder))) {
      for (Map.Entry<String, byte[]> file : report.files(name).entrySet()) {
        Storage.write(Storage.child(folder, file.getKey()), file.getValue(), conf);
      }
    }
  }

  /** A hint at where to read on. */
  String hint() {
    return folder == null
        ? "--report writes a report"
        : "see " + Storage.show(Storage.child(folder, name + ".html"));
  }

  /** A report must neither repath other files nor be taken for data by readers of the output. */
  private void check(Path path) throws IOException {
    if (output != null && Storage.contains(output.target(), path)) {
      if (!path.equals(output.target()) || !name.startsWith("_fg_")) {
        throw new FgException(
            "--report must lie apart from the output. Without it, the report goes into the output"
                + " folder.");
      }
      return;
    }
    Path json = Storage.child(path, name + ".json");
    if (Storage.of(json, conf).exists(json) && !RunReport.find(json, conf).isPresent()) {
      throw new FgException(
          "--report would repath " + Storage.show(json) + ", which is not a report.");
    }
    Storage.of(path, conf).mkdirs(path);
  }
}
