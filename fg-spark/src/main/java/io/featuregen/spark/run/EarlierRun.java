package io.featuregen.spark.run;

import io.featuregen.spark.connector.Target;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.report.RunReport;
import io.featuregen.spark.storage.Fingerprint;
import io.featuregen.spark.storage.Storage;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Decides for {@code --skip-done} whether a target is up to date, from the report of the run that
 * wrote the target.
 */
final class EarlierRun {
  private final JobScope scope;
  private final Target target;
  private final Optional<List<String>> contents;
  private final boolean reportInOutput;
  private final Optional<RunReport> report;

  EarlierRun(JobScope scope, Target target, ReportTarget reports) throws IOException {
    this.scope = scope;
    this.target = target;
    reportInOutput = reports.isInOutput();
    contents = target.contents();
    reports.finishDraft(draft -> isAboutTarget(draft) && holdsExactly(draft));
    report = reports.earlier().filter(this::isAboutTarget);
  }

  /** What the target held when it was compared with the report. */
  Optional<List<String>> contents() {
    return contents;
  }

  /**
   * Returns whether the target holds exactly what a run with the given fingerprint wrote. If not,
   * the user is told why.
   */
  boolean isUpToDate(Fingerprint fingerprint) throws IOException {
    if (!fingerprint.digest().isPresent()) {
      scope.warn(
          Options.SKIP_DONE
              + " skips nothing here: the input cannot be proved unchanged, because "
              + fingerprint.obstacle()
              + ".");
      return false;
    }
    if (!contents.isPresent()) {
      scope.warn(
          Options.SKIP_DONE + " skips nothing here: the target does not tell what it holds.");
      return false;
    }
    String reason = reasonToRun(fingerprint.digest().get());
    if (reason != null && (report.isPresent() || !contents.get().isEmpty())) {
      scope.note("Not skipping " + target.name() + ": " + reason + ".");
    }
    return reason == null;
  }

  /**
   * Returns whether the report's run wrote all rows that the target holds. Such rows may be
   * replaced without {@code --overwrite}.
   */
  boolean wroteAllRows() {
    return report.isPresent()
        && (report.get().predatesWritten()
            || (contents.isPresent()
                && new HashSet<>(report.get().writtenContents()).containsAll(contents.get())));
  }

  private @Nullable String reasonToRun(String fingerprint) throws IOException {
    if (!report.isPresent()) {
      return "there is no report of a run that wrote it";
    }
    if (report.get().predatesWritten()) {
      return "an earlier version of featuregen wrote it";
    }
    if (!holdsExactly(report.get()) || !(contents.get().isEmpty() || target.isWritten())) {
      return "it no longer holds what the run of its report wrote";
    }
    return report.get().setting(RunReport.FINGERPRINT).equals(fingerprint)
        ? null
        : "the input, the config, an option or the code has changed";
  }

  private boolean holdsExactly(RunReport earlier) {
    return contents.equals(Optional.of(earlier.writtenContents()));
  }

  /**
   * Returns whether a report describes this target. A report inside the output folder always does,
   * because it moves with the folder.
   */
  private boolean isAboutTarget(RunReport earlier) {
    return reportInOutput
        || (earlier.predatesWritten()
            ? earlier.setting("output").equals(Storage.withoutSecrets(target.name()))
            : earlier.writtenTarget().equals(Storage.withoutSecrets(target.identity())));
  }
}
