package io.featuregen.spark.cli;

import static java.util.Arrays.asList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.text.Numbers;
import io.featuregen.spark.option.OptionList;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.report.TextTable;
import io.featuregen.spark.run.Fit;
import java.util.Map;

/** {@code featuregen fit}. */
final class FitCommand extends Command {
  FitCommand() {
    super(
        "fit",
        "Fits boundaries, vocabularies, normalizers and defaults for the features that have a 'fit'"
            + " key, and writes a plain fg.json.",
        "fit --config wishes.json --input samples --output fg.json");
    requires(
        Options.CONFIG,
        Options.OUTPUT.describedAs("FILE", "The config to write. Its files go beside it."));
    requiresSamples();
    takes(
        OptionList.of(
            Options.EXTEND,
            Options.OVERWRITE.describedAs(
                "", "Replace an output that differs. Not needed for the one that is extended."),
            Options.ON_BAD_VALUE.describedAs(
                "MODE",
                "fail (the default), default (count the feature's default) or quarantine (skip"
                    + " the row).")));
    takes(Options.OF_FIT);
  }

  @Override
  int run(Invocation call) {
    String output = call.lastingOutput();
    Map<String, String> outcomes = call.run(scope -> new Fit(scope, null, null).save().outcomes());
    TextTable.of(
            outcomes.entrySet().stream()
                .map(outcome -> asList(outcome.getKey(), outcome.getValue()))
                .collect(toList()))
        .forEach(call.console::result);
    call.console.result(
        "Fitted " + Numbers.count(outcomes.size(), "feature") + ", and wrote " + output);
    return OK;
  }
}
