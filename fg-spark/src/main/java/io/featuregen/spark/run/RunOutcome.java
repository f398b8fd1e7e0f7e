package io.featuregen.spark.run;

import io.featuregen.core.text.Numbers;
import io.featuregen.spark.exec.JobCounts;
import io.featuregen.spark.storage.Storage;
import java.time.Duration;
import java.util.Locale;

/** What became of one partition. */
public final class RunOutcome {
  private final JobCounts counts;
  private final String summary;

  RunOutcome(String target, JobCounts counts, int features, Duration time) {
    this.counts = counts;
    String rejected =
        counts.rowsRejected() == 0
            ? ""
            : " (" + Numbers.grouped(counts.rowsRejected()) + " rejected)";
    summary =
        String.format(
            Locale.ROOT,
            "Wrote %s%s with %s in %.1f s to %s",
            Numbers.count(counts.rowsOut(), "row"),
            rejected,
            Numbers.count(features, "feature"),
            time.toMillis() / 1000.0,
            Storage.withoutSecrets(target));
  }

  public JobCounts counts() {
    return counts;
  }

  /** One line for the user. */
  public String summary() {
    return summary;
  }
}
