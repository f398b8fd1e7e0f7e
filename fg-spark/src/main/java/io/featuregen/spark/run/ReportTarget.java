package io.featuregen.spark.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.connector.Target;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.PartitionSpec;
import io.featuregen.spark.report.RunReport;
import io.featuregen.spark.storage.StagedFolder;
import io.featuregen.spark.storage.Storage;
import io.featuregen.spark.trainer.TrainerConfig;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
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
  private @Nullable String trainerConfig;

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

  /** The value of {@code --report} for one partition of a range. */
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
          Options.SKIP_DONE
              + " goes by the reports of earlier runs, and a table has no folder for them. Name one"
              + " with "
              + Options.REPORT
              + ".");
    }
    return RunReport.find(Storage.child(folder, name + ".json"), conf);
  }

  void prepare() throws IOException {
    if (folder != null) {
      check(folder);
    }
  }

  boolean isWanted() {
    return folder != null;
  }

  boolean isInOutput() {
    return output != null && output.target().equals(folder);
  }

  /**
   * Takes the trainer's config, which goes into the output folder, or for a table beside the
   * report. Returns a line that says where.
   */
  String addTrainerConfig(String text) {
    trainerConfig = text;
    Path parent = output != null ? output.target() : folder;
    return parent == null
        ? "A table has no folder for the trainer's config. Name one with " + Options.REPORT + "."
        : "The trainer's config is " + Storage.show(Storage.child(parent, TrainerConfig.FILE_NAME));
  }

  /**
   * A report in the output folder is published with it. Any other is saved as a draft first, so
   * that a run which dies just after it has published still leaves a record of what it wrote.
   */
  void stage(RunReport report) throws IOException {
    if (output != null && trainerConfig != null) {
      output.add(TrainerConfig.FILE_NAME, trainerConfig.getBytes(UTF_8));
    }
    if (isInOutput()) {
      for (Map.Entry<String, byte[]> file : report.files(name).entrySet()) {
        requireNonNull(output).add(file.getKey(), file.getValue());
      }
    } else if (folder != null) {
      Storage.write(draftIn(folder), report.json(), conf);
    }
  }

  /**
   * Turns the draft that an earlier run has left into its final report, if that run has published
   * its rows.
   */
  void finishDraft(Predicate<RunReport> isPublished) throws IOException {
    Optional<RunReport> draft =
        folder == null || isInOutput() ? Optional.empty() : RunReport.find(draftIn(folder), conf);
    if (draft.filter(isPublished).isPresent()) {
      writeElsewhere(draft.get());
    }
  }

  /** Writes a report that is not in the output folder, once the output has been published. */
  void writeElsewhere(RunReport report) throws IOException {
    if (output == null && folder != null && trainerConfig != null) {
      Storage.write(
          Storage.child(folder, TrainerConfig.FILE_NAME), trainerConfig.getBytes(UTF_8), conf);
    }
    if (folder != null && !isInOutput()) {
      for (Map.Entry<String, byte[]> file : report.files(name).entrySet()) {
        Storage.write(Storage.child(folder, file.getKey()), file.getValue(), conf);
      }
      Storage.delete(Storage.of(folder, conf), draftIn(folder));
    }
  }

  /** The end of a message that tells the user where to find all warnings. */
  String hint() {
    return folder == null
        ? Options.REPORT + " writes a report"
        : "see " + Storage.show(Storage.child(folder, name + ".html"));
  }

  /** A report must neither replace other files nor be taken for data by readers of the output. */
  private void check(Path path) throws IOException {
    if (output != null && Storage.contains(output.target(), path)) {
      if (!path.equals(output.target()) || !name.startsWith("_fg_")) {
        throw new FgException(
            Options.REPORT
                + " must lie apart from the output. Without it, the report goes into the output"
                + " folder.");
      }
      return;
    }
    Path json = Storage.child(path, name + ".json");
    if (Storage.of(json, conf).exists(json) && !RunReport.find(json, conf).isPresent()) {
      throw new FgException(
          Options.REPORT + " would replace " + Storage.show(json) + ", which is not a report.");
    }
    Storage.of(path, conf).mkdirs(path);
  }

  private Path draftIn(Path parent) {
    return Storage.child(parent, "." + name + ".json.fg-new");
  }
}
