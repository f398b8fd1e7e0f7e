package io.featuregen.spark.cli;

import io.featuregen.spark.option.OptionList;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.run.Preview;

/** {@code featuregen preview}. */
final class PreviewCommand extends Command {
  PreviewCommand() {
    super(
        "preview",
        "Shows the features of the first rows beside their inputs. Writes nothing.",
        "preview --config fg.json --input samples.csv --rows 2 --no-bucketize");
    requires(Options.CONFIG);
    requiresSamples();
    takes(
        OptionList.of(Options.PREVIEW_ROWS)
            .and(Options.OF_CONFIG)
            .and(Options.OF_COLUMNS)
            .and(Options.OF_SOURCE));
  }

  @Override
  int run(Invocation call) {
    call.run(Preview::execute).forEach(call.console::result);
    return OK;
  }
}
