package io.featuregen.spark.cli;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.option.OptionList;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.run.ConfigCheck;

/** {@code fg check}. */
final class CheckCommand extends Command {
  CheckCommand() {
    super(
        "check",
        "Checks a config, and prints its inputs, its output and the rules of our own that it rests"
            + " on. Without --input it starts no Spark.",
        "fg check --config fg.json --input samples --strict");
    requires(Options.CONFIG);
    takes(
        OptionList.of(
                Options.INPUT.describedAs("SOURCE", "Also check the columns of this source."),
                Options.SQL,
                Options.TRAINER,
                Options.LABEL,
                Options.OUTPUT.describedAs(
                    "TARGET", "The target of the run, for --trainer. Nothing is written."),
                Options.OUTPUT_FORMAT,
                Options.STRICT,
                Options.GRAPH,
                Options.LIST_FILES)
            .and(Options.OF_CONFIG)
            .and(Options.OF_COLUMNS)
            .and(Options.OF_SOURCE));
  }

  @Override
  int run(Invocation call) {
    return call.run(
        scope -> {
          ConfigCheck check = new ConfigCheck(scope);
          (scope.get(Options.LIST_FILES)
                  ? check.files()
                  : scope.get(Options.GRAPH) ? check.graph() : check.summary())
              .forEach(call.console::result);
          int warnings = scope.warnings().size();
          if (scope.get(Options.STRICT) && !scope.get(Options.LIST_FILES) && warnings > 0) {
            throw new FgException(
                "--strict allows no warning, and there "
                    + (warnings == 1 ? "is 1." : "are " + warnings + "."));
          }
          return OK;
        });
  }
}
