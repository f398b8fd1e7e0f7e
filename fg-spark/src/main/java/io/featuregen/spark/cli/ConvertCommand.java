package io.featuregen.spark.cli;

import io.featuregen.spark.option.Options;
import io.featuregen.spark.run.Conversion;
import io.featuregen.spark.run.JobInputs;

/** {@code featuregen convert}. */
final class ConvertCommand extends Command {
  ConvertCommand() {
    super(
        "convert",
        "Turns TorchEasyRec's pipeline.config into an fg.json, or an fg.json into a"
            + " pipeline.config. It starts no Spark.",
        "convert --config pipeline.config --output fg.json",
        "convert --config fg.json --output pipeline.config");
    requires(
        Options.CONFIG,
        Options.OUTPUT.describedAs(
            "FILE", "The config to write. Its extension, .json or .config, picks its form."));
    takes(Options.OF_CONVERT);
  }

  @Override
  int run(Invocation call) {
    call.lastingOutput();
    call.console.result(call.run(scope -> Conversion.execute(scope, new JobInputs(scope))));
    return OK;
  }
}
