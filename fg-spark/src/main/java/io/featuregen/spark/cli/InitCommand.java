package io.featuregen.spark.cli;

import io.featuregen.spark.option.Options;
import io.featuregen.spark.run.Init;

/** {@code featuregen init}. */
final class InitCommand extends Command {
  InitCommand() {
    super(
        "init",
        "Drafts a config from a sample of a table, and says what it chose and why.",
        "init --input samples --label clicked --output draft.json");
    requires(
        Options.OUTPUT.describedAs(
            "FILE", "The fg.json to write, or a pipeline.config if the name ends in .config."));
    requiresSamples();
    takes(Options.OF_INIT);
  }

  @Override
  int run(Invocation call) {
    call.lastingOutput();
    call.run(scope -> new Init(scope, null).save().summary()).forEach(call.console::result);
    return OK;
  }
}
