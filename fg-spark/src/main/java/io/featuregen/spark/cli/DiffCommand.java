package io.featuregen.spark.cli;

import io.featuregen.spark.option.OptionList;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.run.Diff;

/** {@code featuregen diff}. */
final class DiffCommand extends Command {
  DiffCommand() {
    super(
        "diff",
        "With --key, compares two feature tables cell by cell, and fails if they differ. Without"
            + " it, ranks the features of two run reports by drift.",
        "diff odps://shop/pyfg_features features --key request_id,item_id --partition"
            + " dt=20260101",
        "diff features/dt=20260101 features/dt=20260102");
    takesParameter("A", "A source; or a report, or the folder that holds it.");
    takesParameter("B", "Another.");
    takes(OptionList.of(Options.KEY, Options.TOLERANCE).and(Options.OF_SOURCE));
  }

  @Override
  int run(Invocation call) {
    Diff diff = call.run(scope -> new Diff(scope, call.parameters.get(0), call.parameters.get(1)));
    diff.lines().forEach(call.console::result);
    return diff.differs() ? FAILED : OK;
  }
}
