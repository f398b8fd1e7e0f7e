package io.featuregen.spark.cli;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.io.TableOption;
import java.util.EnumSet;
import java.util.Set;
import picocli.CommandLine.Option;

/** The options for a target that is a table. */
final class TableOptions {
  @Option(
      names = "--lifecycle",
      paramLabel = "DAYS",
      order = 63,
      description = "The lifecycle of a MaxCompute table that is created.")
  int lifecycle;

  @Option(
      names = "--force-delete-output-table",
      order = 64,
      description = "Drop the output table, with all its partitions, and create it anew.")
  boolean recreate;

  int lifecycle() {
    if (lifecycle < 0) {
      throw new FgException("--lifecycle must be a number of days, not " + lifecycle + ".");
    }
    return lifecycle;
  }

  Set<TableOption> permissions() {
    return recreate ? EnumSet.of(TableOption.RECREATE) : EnumSet.noneOf(TableOption.class);
  }
}
