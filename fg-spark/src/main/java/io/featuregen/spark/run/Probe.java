package io.featuregen.spark.run;

import static java.util.Collections.emptyList;

import io.featuregen.core.error.Mentions;
import io.featuregen.core.text.Numbers;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.probe.KitWriter;
import io.featuregen.spark.probe.SampledRows;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The first step of {@code featuregen probe}, which writes a kit of test rows for pyfg to compute.
 */
public final class Probe {
  private Probe() {}

  /** Writes a kit, and returns the lines to print. */
  public static List<String> writeKit(JobScope scope) throws IOException {
    Path folder = Paths.get(scope.get(Options.OUTPUT));
    KitWriter.checkTarget(folder, scope.get(Options.OVERWRITE));
    JobInputs inputs = new JobInputs(scope);
    KitWriter writer = new KitWriter(inputs.handler());
    List<Map<String, @Nullable Object>> sample =
        scope.options().has(Options.INPUT)
            ? SampledRows.take(
                inputs.open(scope, emptyList()), inputs.handler(), scope.get(Options.PROBE_ROWS))
            : emptyList();
    List<String> lines = new ArrayList<>();
    lines.add(
        "Wrote a kit of "
            + Numbers.count(writer.write(folder, sample), "test row")
            + " to "
            + folder);
    if (!sample.isEmpty()) {
      lines.add(
          "The kit holds "
              + Numbers.count(sample.size(), "row")
              + " of your data. Guard it as you guard the input.");
    }
    lines.add("Next, where pyfg is installed: python " + folder.resolve("record.py"));
    lines.add("And then: " + Mentions.command("probe") + " " + Options.COMPARE.with(folder));
    return lines;
  }
}
