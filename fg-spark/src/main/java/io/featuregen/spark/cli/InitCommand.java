package io.featuregen.spark.cli;

import io.featuregen.spark.option.OptionList;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.run.Init;

/** {@code fg init}. */
final class InitCommand extends Command {
  InitCommand() {
    super(
        "init",
        "Drafts an fg.json from a sample of a table, and says what it chose and why.",
        "fg init --input samples --reserves label --output draft.json");
    requires(Options.INPUT, Options.OUTPUT.describedAs("FILE", "The config to write."));
    takes(
        OptionList.of(
                Options.RESERVES.describedAs(
                    "A,B",
                    "Columns to copy, which become no features. Default: those that are named like"
                        + " labels."),
                Options.SAMPLE_ROWS,
                Options.OVERWRITE.describedAs("", "Replace the file."))
            .and(Options.OF_SOURCE));
  }

  @Override
  int run(Invocation call) {
    call.lastingOutput();
    call.run(Init::execute).forEach(call.console::result);
    return OK;
  }
}
