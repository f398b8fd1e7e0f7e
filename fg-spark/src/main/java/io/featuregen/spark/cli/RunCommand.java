package io.featuregen.spark.cli;

import io.featuregen.spark.FgJob;
import io.featuregen.spark.option.Options;

/** {@code featuregen run}. */
final class RunCommand extends Command {
  RunCommand() {
    super(
        "run",
        "Computes the features of a sample table and writes them.",
        "run --config fg.json --input samples --output features --partition dt=20260101");
    requires(Options.CONFIG, Options.OUTPUT);
    requiresSamples();
    takes(Options.OF_RUN);
  }

  @Override
  int run(Invocation call) {
    call.console.result(FgJob.create(call, call.options).run().toString());
    return OK;
  }
}
