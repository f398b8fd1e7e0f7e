package io.featuregen.spark.run;

import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;

import io.featuregen.core.error.FgException;
import io.featuregen.core.error.Mentions;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Numbers;
import io.featuregen.spark.catalyst.RecomputeWatch;
import io.featuregen.spark.connector.PartitionTypes;
import io.featuregen.spark.connector.Target;
import io.featuregen.spark.exec.BoundJob;
import io.featuregen.spark.exec.FeatureJob;
import io.featuregen.spark.exec.JobCounts;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.RowsChangedException;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.PartitionRange;
import io.featuregen.spark.option.PartitionSpec;
import io.featuregen.spark.report.RunReport;
import io.featuregen.spark.storage.Fingerprint;
import io.featuregen.spark.storage.StagedFolder;
import io.featuregen.spark.storage.Storage;
import io.featuregen.spark.trainer.TrainerConfig;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * One run on one partition. It is planned first: open, bind, and either skip or claim the target.
 * Then it is executed: compute, check, report, publish.
 */
public final class Run implements Closeable {
  private static final int DEBUG_ROWS = 3;

  private final JobScope scope;
  private final JobInputs inputs;

  /** The partitions of the backfill to which this run belongs. */
  private final List<PartitionSpec> range;

  private final SourceTable source;
  private final BoundJob bound;
  private final Fingerprint fingerprint;
  private final boolean upToDate;
  private Target target;
  private @Nullable Quarantine quarantine;

  /** What the target held when the run was planned, where a later change must stop the run. */
  private Optional<List<String>> plannedContents = Optional.empty();

  /** Opens the samples of a run. */
  interface Samples {
    SourceTable open() throws IOException;
  }

  /** Plans a run. */
  Run(JobScope scope, JobInputs inputs, List<PartitionSpec> range, Samples samples)
      throws IOException {
    this.scope = scope;
    this.inputs = inputs;
    this.range = range;
    target = recoveredTarget(scope);
    try {
      source = samples.open();
      bound = inputs.bind(source, scope.options().partition(), target).checked();
      fingerprint =
          RunFingerprint.of(
              scope, source, bound, Quarantine.columnsRead(scope, source, bound, target));
      EarlierRun earlier =
          scope.get(Options.SKIP_DONE)
              ? new EarlierRun(scope, target, new ReportTarget(scope, target))
              : null;
      upToDate = earlier != null && earlier.isUpToDate(fingerprint);
      if (upToDate) {
        clearLeftovers();
      } else {
        claim(earlier);
      }
    } catch (Exception e) {
      close();
      throw e;
    }
  }

  /** Runs the partition of the options, or each one of their range. */
  public static List<RunOutcome> all(JobScope scope, JobInputs inputs) throws IOException {
    Optional<PartitionRange> range =
        scope.options().find(Options.PARTITION).flatMap(PartitionRange::of);
    if (range.isPresent()) {
      return new Backfill(scope, inputs, range.get()).execute();
    }
    Instant started = Instant.now();
    try (Run run = new Run(scope, inputs, emptyList(), () -> inputs.warnOfConfig().open())) {
      return singletonList(run.execute(started));
    }
  }

  RunOutcome execute(Instant started) throws IOException {
    if (upToDate) {
      return RunOutcome.skipped(target.name());
    }
    announce();
    JobCounts counts = compute();
    RowChecks checks = new RowChecks(scope);
    checks.requirePublishable(counts);
    RunReport report =
        RunReport.of(bound.handler(), counts, started, about(), bound.storedSchema());
    ReportTarget reports = new ReportTarget(scope, target);
    // A table that the run has just created has its folder only now.
    Optional<String> trainerNote =
        trainerConfig()
            .text(counts.rowsOut())
            .map(reports::addTrainerConfig)
            .map(scope.spelling()::translate);
    publish(counts, report, reports);
    scope.reported(report::html);
    scope.warnSome(report.warnings(), reports.hint());
    checks.warnOfLostRows(counts, quarantine);
    return new RunOutcome(
        target.name(),
        counts,
        bound.handler().allFeatureNames().size(),
        Duration.between(started, Instant.now()),
        trainerNote);
  }

  @Override
  public void close() {
    if (quarantine != null) {
      quarantine.close();
    }
    target.close();
  }

  private static Target recoveredTarget(JobScope scope) throws IOException {
    String output = scope.get(Options.OUTPUT);
    Target target = Connectors.of(output).target(scope, output);
    target.recover();
    return target;
  }

  private void clearLeftovers() throws IOException {
    if (target.dataFolder().isPresent()) {
      target.dataFolder().get().clearLeftovers();
    }
    Quarantine.clearLeftovers(scope);
  }

  /**
   * Only rows that an earlier run has reported as its own are replaced without {@code --overwrite}.
   */
  private void claim(@Nullable EarlierRun earlier) throws IOException {
    JobScope allowed = scope;
    if (earlier != null && earlier.wroteAllRows() && !scope.get(Options.OVERWRITE)) {
      allowed = scope.with(Options.OVERWRITE, "true");
      target = recoveredTarget(allowed);
      plannedContents = earlier.contents();
    } else if (!range.isEmpty() && !target.dataFolder().isPresent()) {
      // Without a folder to claim, this is how a backfill notices a later run.
      plannedContents = target.contents();
    }
    target.prepare(source, bound);
    new ReportTarget(scope, target).prepare();
    quarantine = Quarantine.of(allowed, source, bound, target);
  }

  private TrainerConfig trainerConfig() {
    String location =
        target
            .dataFolder()
            .map(folder -> Storage.show(folder.target()))
            .orElse(scope.get(Options.OUTPUT));
    return TrainerConfig.of(inputs.plannedOutput(bound, location));
  }

  private void announce() throws IOException {
    scope.warnSome(bound.typeWarnings(), "'" + Mentions.command("check") + "' lists all");
    scope.warnSome(trainerConfig().warnings(), "'" + Mentions.command("check") + "' lists all");
    warnOfLostTimes();
    if (target.folder().isPresent()) {
      new SiblingCheck(scope, bound).warn(target.folder().get().target(), range);
    }
    if (scope.get(Options.DEBUG)) {
      Preview.of(source, bound, DEBUG_ROWS).forEach(scope::note);
    }
    scope.note(
        "Computing "
            + Numbers.count(bound.handler().allFeatureNames().size(), "feature")
            + " from "
            + inputs.inputName()
            + (range.isEmpty() ? "" : " for " + scope.options().partition()));
  }

  private void warnOfLostTimes() {
    for (StructField field : source.schema().fields()) {
      if (PartitionTypes.isTimestamp(field.dataType())
          && scope.options().partition().valueOf(field.name()) != null
          && inputs.reserves().stream()
              .anyMatch(reserve -> reserve.equals("*") || reserve.equalsIgnoreCase(field.name()))) {
        scope.warn(
            "the reserve "
                + Messages.quote(field.name())
                + " is a key of "
                + Options.PARTITION
                + ", so all rows get the partition's value and lose their time. To keep it, reserve"
                + " it as "
                + Messages.quote(field.name() + " as " + field.name() + "_time")
                + ".");
      }
    }
  }

  private JobCounts compute() throws IOException {
    requireClaim();
    try (RecomputeWatch watch = RecomputeWatch.start(scope.spark())) {
      JobCounts counts =
          target.write(
              new FeatureJob(scope, source, bound, quarantine == null ? null : quarantine.sink()));
      if (!source.isRepeatable() && watch.hasRecomputed()) {
        throw new RowsChangedException();
      }
      return counts;
    } catch (Exception e) {
      // Tasks fail when a later run deletes the folder in which they write.
      requireClaimAfter(e);
      throw e;
    }
  }

  private void publish(JobCounts counts, RunReport report, ReportTarget reports)
      throws IOException {
    requireClaim();
    if (plannedContents.isPresent() && !plannedContents.equals(target.contents())) {
      throw new FgException(
          "Another run has written "
              + target.name()
              + " since this one started, so this one publishes nothing.");
    }
    Optional<StagedFolder> folder = target.dataFolder();
    try {
      if (folder.isPresent()) {
        report.setWritten(target.identity(), folder.get().stagedContents());
        reports.stage(report);
      }
      if (quarantine != null) {
        quarantine.publish(counts);
      }
    } catch (Exception e) {
      requireClaimAfter(e);
      throw e;
    }
    target.publish();
    if (!folder.isPresent() && reports.isWanted()) {
      report.setWritten(target.identity(), target.contents().orElse(emptyList()));
    }
    reports.writeElsewhere(report);
  }

  private void requireClaim() throws IOException {
    if (target.dataFolder().isPresent()) {
      target.dataFolder().get().requireClaim();
    }
  }

  /** Names a withdrawn claim as the cause of a failure, if the file system still answers. */
  private void requireClaimAfter(Exception failure) {
    try {
      requireClaim();
    } catch (IOException e) {
      failure.addSuppressed(e);
    }
  }

  private Map<String, String> about() {
    Map<String, String> about = new LinkedHashMap<>();
    about.put("config", inputs.configName());
    about.put("input", inputs.inputName());
    about.put("output", target.name());
    about.put("on_bad_value", Messages.name(bound.handler().options().onBadValue()));
    about.replaceAll((key, value) -> Storage.withoutSecrets(value));
    fingerprint.digest().ifPresent(digest -> about.put(RunReport.FINGERPRINT, digest));
    return about;
  }
}
