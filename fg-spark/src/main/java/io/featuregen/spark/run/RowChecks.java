package io.featuregen.spark.run;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Numbers;
import io.featuregen.spark.exec.JobCounts;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.option.Options;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns the row counts of a run into errors and warnings for the user. */
final class RowChecks {
  private final JobScope scope;

  RowChecks(JobScope scope) {
    this.scope = scope;
  }

  /** Refuses to publish a run that has no rows, or too large a share of bad rows. */
  void requirePublishable(JobCounts counts) {
    String first = "\nThe first: " + counts.firstError();
    double share = (double) counts.rowsBad() / counts.rowsIn();
    if (share > scope.get(Options.MAX_BAD_SHARE)) {
      throw new FgException(
          String.format(
              "%s of %s are bad (%s), more than "
                  + Options.MAX_BAD_SHARE
                  + " %s allows. Nothing was published.%s",
              Numbers.grouped(counts.rowsBad()),
              Numbers.count(counts.rowsIn(), "row"),
              Numbers.percent(share),
              scope.options().text(Options.MAX_BAD_SHARE).get(),
              first));
    }
    if (counts.rowsOut() == 0 && !scope.get(Options.ALLOW_EMPTY)) {
      throw new FgException(
          counts.rowsIn() == 0
              ? "The input is empty, so nothing was published. Pass "
                  + Options.ALLOW_EMPTY
                  + " if that is expected."
              : "Every row was rejected, so nothing was published. Pass "
                  + Options.ALLOW_EMPTY
                  + " to keep the rejected rows all the same."
                  + first);
    }
  }

  void warnOfLostRows(JobCounts counts, @Nullable Quarantine quarantine) {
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
}
