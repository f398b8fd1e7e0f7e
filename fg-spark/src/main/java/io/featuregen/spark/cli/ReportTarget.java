package io.featuregen.spark.cli;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.fs.StagedFolder;
import io.featuregen.spark.fs.Storage;
import io.featuregen.spark.report.RunReport;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Where a run's report goes: into the output folder, to {@code --report}, or nowhere. */
final class ReportTarget {
  private final Configuration conf;
  private final @Nullable StagedFolder output;
  private final @Nullable Path folder;
  private final String name;

  /** {@code option} is a folder, or a file name that ends in .json or .html. */
  ReportTarget(@Nullable String option, @Nullable StagedFolder output, Configuration conf)
      throws IOException {
    this.conf = conf;
    this.output = output;
    Path path = option == null ? null : Storage.resolve(option, conf);
    if (path != null && path.getName().matches(".+\\.(json|html)")) {
      folder = path.getParent();
      name = path.getName().substring(0, path.getName().lastIndexOf('.'));
    } else {
      folder = path != null || output == null ? path : output.target();
      name = RunReport.NAME;
    }
    if (folder != null) {
      check(folder);
    }
  }

  /** A report in the output folder is published with it. */
  void writeBeforePublishing(RunReport report) throws IOException {
    if (output != null && output.target().equals(folder)) {
      report.write(output.staging(), name, conf);
    }
  }

  void writeAfterPublishing(RunReport report) throws IOException {
    if (folder != null && (output == null || !output.target().equals(folder))) {
      report.write(folder, name, conf);
    }
  }

  /** A hint at where to read on. */
  String hint() {
    return folder == null
        ? "--report writes a report"
        : "see " + Storage.show(Storage.child(folder, name + ".html"));
  }

  /** A report must neither replace other files nor be taken for data by readers of the output. */
  private void check(Path place) throws IOException {
    if (output != null && Storage.contains(output.target(), place)) {
      if (!place.equals(output.target()) || !name.startsWith("_fg_")) {
        throw new FgException(
            "--report must lie apart from the output. Without it, the report goes into the output"
                + " folder.");
      }
      return;
    }
    Path json = Storage.child(place, name + ".json");
    if (Storage.of(json, conf).exists(json) && !RunReport.isReport(json, conf)) {
      throw new FgException(
          "--report would replace " + Storage.show(json) + ", which is not a report.");
    }
    Storage.of(place, conf).mkdirs(place);
  }
}
