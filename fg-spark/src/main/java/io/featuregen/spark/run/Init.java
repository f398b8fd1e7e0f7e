package io.featuregen.spark.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Collections.emptyList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Numbers;
import io.featuregen.spark.exec.ExpectedColumns;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.init.ConfigDraft;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.report.TextTable;
import io.featuregen.spark.storage.ConfigLocation;
import io.featuregen.spark.storage.Storage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;

/** {@code fg init}: drafts a config, and saves it. */
public final class Init {
  private Init() {}

  /** Returns the lines to print. */
  public static List<String> execute(JobScope scope) throws IOException {
    String output = scope.get(Options.OUTPUT);
    Path file = ConfigLocation.resolve(output, scope.hadoopConf());
    if (!scope.get(Options.OVERWRITE) && Storage.of(file, scope.hadoopConf()).exists(file)) {
      throw new FgException(output + " already exists. Pass --overwrite to replace it.");
    }
    String input = scope.get(Options.INPUT);
    Optional<List<String>> reserves = scope.options().find(Options.RESERVES);
    SourceTable source =
        Connectors.of(input).open(scope, input, new ExpectedColumns(reserves.orElse(emptyList())));
    source.locations().refuseAsTarget(file);
    List<String> keys =
        Stream.concat(source.partitionKeys().stream(), scope.options().partition().keys().stream())
            .collect(toList());
    ConfigDraft draft = new ConfigDraft(source, reserves, keys, scope.get(Options.SAMPLE_ROWS));
    Storage.write(file, draft.json().getBytes(UTF_8), scope.hadoopConf());
    List<String> lines = new ArrayList<>(TextTable.of(draft.choices()));
    lines.add(
        "Drafted "
            + Numbers.count(draft.features(), "feature")
            + " from "
            + Numbers.count(draft.sampledRows(), "row")
            + ", and wrote "
            + output);
    lines.add(
        "Read it over. Next: fg "
            + (draft.needsFit() ? "fit" : "run")
            + " --config "
            + output
            + " --input "
            + input
            + " --output "
            + (draft.needsFit() ? "fitted.json" : "features"));
    return lines;
  }
}
