package io.featuregen.spark.cli;

import io.featuregen.spark.option.Options;
import io.featuregen.spark.run.ConfigCheck;
import io.featuregen.spark.run.JobInputs;

/** {@code featuregen check}. */
final class CheckCommand extends Command {
  CheckCommand() {
    super(
        "check",
        "Checks a config, and prints its inputs, its output and the rules of our own that it rests"
            + " on. Without --input it starts no Spark.",
        "check --config fg.json --input samples --strict");
    requires(Options.CONFIG);
    takes(Options.OF_CHECK.and(Options.GRAPH, Options.LIST_FILES));
  }

  @Override
  int run(Invocation call) {
    return call.run(
        scope -> {
          ConfigCheck check = new ConfigCheck(scope, new JobInputs(scope));
          (scope.get(Options.LIST_FILES)
                  ? check.files()
                  : scope.get(Options.GRAPH) ? check.graph() : check.summary())
              .forEach(call.console::result);
          if (!scope.get(Options.LIST_FILES)) {
            check.enforceStrict();
          }
          return OK;
        });
  }
}
