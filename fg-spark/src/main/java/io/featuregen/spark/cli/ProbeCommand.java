package io.featuregen.spark.cli;

import static java.util.Collections.emptyList;

import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.error.FgException;
import io.featuregen.core.plan.Layout;
import io.featuregen.spark.fs.ConfigLocation;
import io.featuregen.spark.job.Binding;
import io.featuregen.spark.probe.InputSample;
import io.featuregen.spark.probe.KitComparison;
import io.featuregen.spark.probe.KitWriter;
import io.featuregen.spark.report.Numbers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code fg probe}. */
@Command(
    name = "probe",
    description =
        "Proves on your own config that pyfg gives our values. It writes a kit of test rows for"
            + " pyfg to compute, and compares the results.",
    footer = {
      "",
      "Example:",
      "  fg probe --config fg.json --input samples --output kit",
      "  python kit/record.py",
      "  fg probe --compare kit"
    })
final class ProbeCommand extends BaseCommand {
  @Mixin SourceOptions source;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      order = 0,
      description = "The fg.json: a local path or a Hadoop URI.")
  @Nullable String config;

  @Option(
      names = "--input",
      paramLabel = "SOURCE",
      order = 1,
      description = "Also test the first rows of this source.")
  @Nullable String input;

  @Option(
      names = "--output",
      paramLabel = "KIT",
      order = 2,
      description = "The local folder to write.")
  @Nullable Path output;

  @Option(
      names = "--compare",
      paramLabel = "KIT",
      order = 2,
      description = "Compare what record.py has recorded in a kit.")
  @Nullable Path compare;

  @Option(
      names = "--rows",
      paramLabel = "N",
      order = 4,
      description = "How many rows of the input. Default: 100.")
  int rows = 100;

  @Option(names = "--overwrite", order = 5, description = "Replace an earlier kit.")
  boolean overwrite;

  @Option(
      names = "--hash",
      paramLabel = "std|farm",
      order = 20,
      description = "The hash that record.py is to use.")
  FgOptions.@Nullable Hash hash;

  @Override
  int run(Sessions sessions, Console console) throws IOException {
    if (compare != null && config == null && output == null) {
      return compare(new KitComparison(compare), console);
    }
    if (compare != null || config == null || output == null) {
      throw new FgException("Pass either --config and --output, or --compare.");
    }
    KitWriter.checkTarget(output, overwrite);
    FgHandler handler =
        new ConfigLocation(config, sessions::hadoop)
            .draft(hash == null ? FgOptions.defaults() : FgOptions.defaults().withHash(hash));
    KitWriter writer = new KitWriter(handler);
    List<Map<String, @Nullable Object>> sample = emptyList();
    if (input != null) {
      Dataset<Row> data = source.open(input, sessions, handler, emptyList()).data();
      sample =
          InputSample.take(
              data,
              new Binding(data.schema(), handler, emptyList(), Layout.COLUMNS).checked(),
              rows);
    }
    int count = writer.write(output, sample);
    console.result("Wrote a kit of " + Numbers.count(count, "test row") + " to " + output);
    if (!sample.isEmpty()) {
      console.result(
          "The kit holds "
              + Numbers.count(sample.size(), "row")
              + " of your data. Guard it as you guard the input.");
    }
    console.result("Next, where pyfg is installed: python " + output.resolve("record.py"));
    console.result("And then: fg probe --compare " + output);
    return OK;
  }

  private static int compare(KitComparison comparison, Console console) {
    comparison.warnings().forEach(console::warn);
    comparison.differences().forEach(console::result);
    if (!comparison.refusals().isEmpty()) {
      console.result("Rows that pyfg refused, which are not compared");
      comparison.refusals().forEach(line -> console.result("  " + line));
    }
    console.result("Rules of ours that the config rests on");
    Console.table(comparison.verdicts()).forEach(console::result);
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
