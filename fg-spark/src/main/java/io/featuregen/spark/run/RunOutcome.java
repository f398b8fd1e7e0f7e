package io.featuregen.spark.run;

import io.featuregen.core.text.Numbers;
import io.featuregen.spark.exec.JobCounts;
import io.featuregen.spark.storage.Storage;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;

/** The result of a run on one partition: its counts, and the lines to show. */
public final class RunOutcome {
  private final long rowsIn;
  private final long rowsOut;
  private final long rowsRejected;
  private final String summary;
  private final Optional<String> trainerNote;

  private RunOutcome(JobCounts counts, String summary, Optional<String> trainerNote) {
    rowsIn = counts.rowsIn();
    rowsOut = counts.rowsOut();
    rowsRejected = counts.rowsRejected();
    this.summary = Storage.withoutSecrets(summary);
    this.trainerNote = trainerNote;
  }

  RunOutcome(
      String target, JobCounts counts, int features, Duration time, Optional<String> trainerNote) {
    this(
        counts,
        String.format(
            Locale.ROOT,
            "Wrote %s%s with %s in %.1f s to %s",
            Numbers.count(counts.rowsOut(), "row"),
            counts.rowsRejected() == 0
                ? ""
                : " (" + Numbers.grouped(counts.rowsRejected()) + " rejected)",
            Numbers.count(features, "feature"),
            time.toMillis() / 1000.0,
            target),
        trainerNote);
  }

  static RunOutcome skipped(String target) {
    return new RunOutcome(
        new JobCounts(), "Skipped " + target + ", which is up to date", Optional.empty());
  }

  public long rowsIn() {
    return rowsIn;
  }

  public long rowsOut() {
    return rowsOut;
  }

  public long rowsRejected() {
    return rowsRejected;
  }

  /** One line for the user. */
  public String summary() {
    return summary;
  }

  /** A line that says where the trainer's config is. */
  public Optional<String> trainerNote() {
    return trainerNote;
  }
}
