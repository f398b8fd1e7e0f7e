package io.featuregen.spark.run;

import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Numbers;
import io.featuregen.spark.connector.Target;
import io.featuregen.spark.exec.Binding;
import io.featuregen.spark.exec.FeatureJob;
import io.featuregen.spark.exec.JobCounts;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.option.DayRange;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.PartitionSpec;
import io.featuregen.spark.report.RunReport;
import io.featuregen.spark.storage.Storage;
import io.featuregen.spark.trainer.TrainerAdvice;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One run on one partition: open, bind, compute, check, report, publish. */
public final class Run {
  private static final int DEBUG_ROWS = 3;

  private final JobScope scope;
  private final JobInputs inputs;
  private final Instant started = Instant.now();

  /** The days of the backfill to which this run belongs. */
  private final List<PartitionSpec> range;

  Run(JobScope scope, JobInputs inputs, List<PartitionSpec> range) {
    this.range = range;
    this.scope = scope;
    this.inputs = inputs;
  }

  /** Runs the partition of the options, or each day of their range. */
  public static List<RunOutcome> all(JobScope scope, JobInputs inputs) throws IOException {
    Optional<DayRange> range = scope.options().find(Options.PARTITION).flatMap(DayRange::of);
    return range.isPresent()
        ? new Backfill(scope, inputs, range.get()).execute()
        : singletonList(
            new Run(scope, inputs, emptyList()).execute(() -> inputs.warnOfConfig().open()));
  }

  /** Opens the samples of a run. */
  interface Samples {
    SourceTable open() throws IOException;
  }

  RunOutcome execute(Samples samples) throws IOException {
    String output = scope.get(Options.OUTPUT);
    try (Target target = Connectors.of(output).target(scope, output)) {
      target.recover();
      SourceTable source = samples.open();
      Binding binding = inputs.bind(source, scope.options().partition().keys()).checked();
      ReportTarget reports = new ReportTarget(scope, target);
      RunFingerprint fingerprint =
          new RunFingerprint(scope, binding.handler(), source, !range.isEmpty());
      if (!scope.get(Options.SKIP_DONE)) {
        return write(source, binding, target, reports, fingerprint);
      }
      Optional<RunReport> earlier = reports.earlier();
      if (fingerprint.isThatOf(earlier) && target.isWritten()) {
        return RunOutcome.skipped(target.name());
      }
      // Only what a run of ours has reported is replaced without --overwrite.
      JobScope replacing = earlier.isPresent() ? scope.with(Options.OVERWRITE, "true") : scope;
      try (Target again = Connectors.of(output).target(replacing, output)) {
        again.recover();
        return new Run(replacing, inputs, range)
            .write(source, binding, again, new ReportTarget(replacing, again), fingerprint);
      }
    }
  }

  private RunOutcome write(
      SourceTable source,
      Binding binding,
      Target target,
      ReportTarget reports,
      RunFingerprint fingerprint)
      throws IOException {
    target.prepare(source, binding);
    reports.prepare();
    TrainerAdvice advice = TrainerAdvice.of(scope.options(), binding.handler(), binding);
    scope.warnSome(advice.warnings(), "'fg check' lists all");
    if (target.folder().isPresent()) {
      new SiblingCheck(scope, binding).warn(target.folder().get().target(), range);
    }
    if (scope.get(Options.DEBUG)) {
      Preview.of(source, binding, DEBUG_ROWS).forEach(scope::note);
    }
    int features = binding.handler().allFeatureNames().size();
    scope.note(
        "Computing "
            + Numbers.count(features, "feature")
            + " from "
            + inputs.inputName()
            + (range.isEmpty() ? "" : " for " + scope.options().partition()));
    try (Quarantine quarantine = Quarantine.of(scope, source, binding, target)) {
      JobCounts counts = new JobCounts();
      scope.spark().sparkContext().register(counts);
      target.write(
          new FeatureJob(
              scope, source, binding, counts, quarantine == null ? null : quarantine.sink()));
      check(counts);
      RunReport report =
          RunReport.of(
              binding.handler(),
              counts,
              started,
              about(target, binding, fingerprint),
              binding.storedSchema());
      reports.stage(report);
      if (quarantine != null) {
        quarantine.publish(counts);
      }
      target.publish();
      reports.writeElsewhere(report);
      scope.warnSome(report.warnings(), reports.hint());
      warnOfLostRows(counts, quarantine);
      return new RunOutcome(
          target.name(),
          counts,
          features,
          Duration.between(started, Instant.now()),
          advice.settings());
    }
  }

  /** Refuses to publish a run that is empty or too bad. */
  private void check(JobCounts counts) {
    String first = "\nThe first: " + counts.firstError();
    double share = (double) counts.rowsBad() / counts.rowsIn();
    if (share > scope.get(Options.MAX_BAD_SHARE)) {
      throw new FgException(
          String.format(
              "%s of %s are bad (%s), more than --max-bad-share %s allows. Nothing was"
                  + " published.%s",
              Numbers.grouped(counts.rowsBad()),
              Numbers.count(counts.rowsIn(), "row"),
              Numbers.percent(share),
              scope.options().text(Options.MAX_BAD_SHARE).get(),
              first));
    }
    if (counts.rowsOut() == 0 && !scope.get(Options.ALLOW_EMPTY)) {
      throw new FgException(
          counts.rowsIn() == 0
              ? "The input is empty, so nothing was published. Pass --allow-empty if that is"
                  + " expected."
              : "Every row was rejected, so nothing was published. Pass --allow-empty to keep the"
                  + " rejected rows all the same."
                  + first);
    }
  }

  private void warnOfLostRows(JobCounts counts, @Nullable Quarantine quarantine) {
    List<String> fates = new ArrayList<>();
    if (counts.rowsBad() > counts.rowsRejected()) {
      fates.add(
          Numbers.count(counts.rowsBad() - counts.rowsRejected(), "row")
              + " got a default for a bad value");
    }
    if (quarantine != null && counts.rowsRejected() > 0) {
      fates.add(Numbers.count(counts.rowsRejected(), "bad row") + " went to " + quarantine.name());
    }
    if (!fates.isEmpty()) {
      scope.warn(String.join(", and ", fates) + ".\nThe first: " + counts.firstError());
    }
    if (counts.rowsSkipped() > 0) {
      scope.warn(
          "skipped "
              + Numbers.count(counts.rowsSkipped(), "line")
              + " of the input in which every cell is empty. To keep such a row, write one of its"
              + " cells as \"\" or \\N.");
    }
  }

  private Map<String, String> about(Target target, Binding binding, RunFingerprint fingerprint) {
    Map<String, String> about = new LinkedHashMap<>();
    about.put("config", inputs.configName());
    about.put("input", inputs.inputName());
    about.put("output", target.name());
    about.put("on_bad_value", Messages.name(binding.handler().options().onBadValue()));
    about.replaceAll((key, value) -> Storage.withoutSecrets(value));
    fingerprint.digest().ifPresent(digest -> about.put(RunReport.FINGERPRINT, digest));
    return about;
  }
}
