package io.featuregen.spark.cli;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Names;
import io.featuregen.core.text.NumberParser;
import io.featuregen.spark.fs.PartitionValues;
import io.featuregen.spark.fs.StagedFolder;
import io.featuregen.spark.io.DataSink;
import io.featuregen.spark.io.Quarantine;
import io.featuregen.spark.io.Samples;
import io.featuregen.spark.job.Policy;
import io.featuregen.spark.job.Tally;
import io.featuregen.spark.report.Numbers;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how much bad input a run accepts. */
final class BadValueOptions {
  @Option(
      names = "--on-bad-value",
      paramLabel = "MODE",
      order = 30,
      description =
          "fail (the default), default (use the feature's default) or quarantine (set the row"
              + " aside).")
  Policy policy = Policy.FAIL;

  @Option(
      names = "--max-bad-share",
      paramLabel = "SHARE",
      order = 31,
      description =
          "Publish nothing if more rows than this are bad, as in 0.01 or 1%%. Default: no limit.")
  String maxShare = "1";

  @Option(
      names = "--rejected",
      paramLabel = "PATH",
      order = 32,
      description = "The folder for rejected rows. Default: _fg_rejected in the output folder.")
  @Nullable String rejected;

  @Option(names = "--allow-empty", order = 33, description = "Publish even if there are no rows.")
  boolean allowEmpty;

  double maxShare() {
    Double number = NumberParser.parseOrNull(maxShare.replaceFirst("%$", ""));
    double share = number == null ? Double.NaN : maxShare.endsWith("%") ? number / 100 : number;
    if (!(share >= 0 && share <= 1)) {
      throw new FgException(
          "--max-bad-share takes a share from 0 to 1, or a percentage such as 1%; not "
              + Names.quote(maxShare)
              + ".");
    }
    return share;
  }

  /** Where rejected rows go, or null if this run rejects none or has no place for them. */
  @Nullable Quarantine quarantine(
      Samples samples, DataSink sink, PartitionValues partition, boolean overwrite)
      throws IOException {
    if (policy == Policy.FAIL || (policy == Policy.DEFAULT && !samples.rejectFormat().isText())) {
      return null;
    }
    StagedFolder output = sink.folder();
    if (rejected != null) {
      return Quarantine.at(rejected, partition, overwrite, samples, output);
    }
    if (output == null && policy == Policy.QUARANTINE) {
      throw new FgException("A table has no folder for rejected rows. Name one with --rejected.");
    }
    return output == null ? null : Quarantine.within(output, samples);
  }

  /** Refuses to publish a run that is empty or too bad. */
  void check(Tally tally) {
    String first = "\nThe first: " + tally.firstFault();
    if ((double) tally.rowsBad() / tally.rowsIn() > maxShare()) {
      throw new FgException(
          String.format(
              "%s of %s are bad (%s), more than --max-bad-share %s allows. Nothing was"
                  + " published.%s",
              Numbers.grouped(tally.rowsBad()),
              Numbers.count(tally.rowsIn(), "row"),
              Numbers.percent((double) tally.rowsBad() / tally.rowsIn()),
              maxShare,
              first));
    }
    if (tally.rowsOut() == 0 && !allowEmpty) {
      throw tally.rowsIn() == 0
          ? emptyInput()
          : new FgException(
              "Every row was rejected, so nothing was published. Pass --allow-empty to keep the"
                  + " rejected rows all the same."
                  + first);
    }
  }

  static FgException emptyInput() {
    return new FgException(
        "The input is empty, so nothing was published. Pass --allow-empty if that is expected.");
  }
}
