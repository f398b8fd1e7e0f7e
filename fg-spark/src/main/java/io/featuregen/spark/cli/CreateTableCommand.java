package io.featuregen.spark.cli;

import io.featuregen.spark.option.OptionList;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.run.TableCreation;

/** {@code featuregen create-table}. */
final class CreateTableCommand extends Command {
  CreateTableCommand() {
    super(
        "create-table",
        "Creates the MaxCompute table of a run without running it, as is advisable before parallel"
            + " backfills.",
        "create-table --config fg.json --input odps://shop/samples --output odps://shop/features"
            + " \\",
        "  --partitioned-by dt --lifecycle 30 --odps-endpoint \"$ODPS_ENDPOINT\"");
    requires(
        Options.CONFIG,
        Options.INPUT,
        Options.OUTPUT.describedAs("TARGET", "odps://project/table"));
    takes(
        OptionList.of(
                Options.PARTITIONED_BY, Options.PRINT_DDL, Options.LIFECYCLE, Options.RECREATE)
            .and(Options.OF_CONFIG)
            .and(Options.OF_COLUMNS)
            .and(Options.OF_SOURCE));
  }

  @Override
  int run(Invocation call) {
    call.console.result(call.run(TableCreation::execute));
    return OK;
  }
}
