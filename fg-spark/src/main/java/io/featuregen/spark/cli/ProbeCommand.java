package io.featuregen.spark.cli;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.option.OptionList;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.probe.KitComparison;
import io.featuregen.spark.report.TextTable;
import io.featuregen.spark.run.Probe;
import java.nio.file.Paths;

/** {@code featuregen probe}. */
final class ProbeCommand extends Command {
  ProbeCommand() {
    super(
        "probe",
        "Proves on your own config that pyfg gives our values. It writes a kit of test rows for"
            + " pyfg to compute, and compares the results.",
        "probe --config fg.json --input samples --output kit",
        "python kit/record.py",
        "probe --compare kit");
    takes(
        OptionList.of(
                Options.CONFIG,
                Options.INPUT.describedAs("SOURCE", "Also test the first rows of this source."),
                Options.OUTPUT.describedAs("KIT", "The local folder to write."),
                Options.COMPARE,
                Options.PROBE_ROWS,
                Options.OVERWRITE.describedAs("", "Replace an earlier kit."),
                Options.HASH.describedAs("std|farm", "The hash that record.py is to use."))
            .and(Options.OF_SOURCE));
  }

  @Override
  int run(Invocation call) {
    boolean compares = call.options.has(Options.COMPARE);
    if (call.options.has(Options.CONFIG) == compares
        || call.options.has(Options.OUTPUT) == compares) {
      throw new FgException("Pass either --config and --output, or --compare.");
    }
    if (compares) {
      return print(
          call.run(scope -> new KitComparison(Paths.get(scope.get(Options.COMPARE)))), call);
    }
    call.run(Probe::writeKit).forEach(call.console::result);
    return OK;
  }

  private static int print(KitComparison comparison, Invocation call) {
    Console console = call.console;
    comparison.warnings().forEach(call::warn);
    comparison.differences().forEach(console::result);
    if (!comparison.refusals().isEmpty()) {
      console.result("Rows that pyfg refused, which are not compared");
      comparison.refusals().forEach(line -> console.result("  " + line));
    }
    console.result("Rules of ours that the config rests on");
    TextTable.of(comparison.verdicts()).forEach(console::result);
    console.result(comparison.summary());
    if (comparison.differences().isEmpty()) {
      console.result("All compared values are the same.");
      return OK;
    }
    console.result(
        "The cases are in "
            + comparison.casesFile()
            + ", ready for a bug report. They may hold rows of your data.");
    return FAILED;
  }
}
