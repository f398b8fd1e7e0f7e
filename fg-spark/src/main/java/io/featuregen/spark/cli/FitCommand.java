package io.featuregen.spark.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Arrays.asList;
import static java.util.Collections.emptyList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.error.FgException;
import io.featuregen.core.graph.Recipe;
import io.featuregen.spark.fit.Fitter;
import io.featuregen.spark.fs.ConfigLocation;
import io.featuregen.spark.fs.Storage;
import io.featuregen.spark.io.Samples;
import io.featuregen.spark.job.Policy;
import io.featuregen.spark.report.Numbers;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code fg fit}. */
@Command(
    name = "fit",
    description =
        "Fits boundaries and vocabularies for the features that have a 'fit' key, and writes a"
            + " plain fg.json.",
    footer = {"", "Example:", "  fg fit --config wishes.json --input samples --output fg.json"})
final class FitCommand extends BaseCommand {
  @Mixin ConfigOptions config;
  @Mixin InputOption input;
  @Mixin SourceOptions source;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "FILE",
      order = 2,
      description = "The config to write. Its files go beside it.")
  String output;

  @Option(
      names = "--extend",
      paramLabel = "FILE",
      order = 4,
      description = "An earlier result, whose ids and boundaries are all kept.")
  @Nullable String extend;

  @Option(
      names = "--overwrite",
      order = 5,
      description = "Replace an output that differs. Not needed for the one that is extended.")
  boolean overwrite;

  @Option(
      names = "--on-bad-value",
      paramLabel = "MODE",
      order = 6,
      description =
          "fail (the default), default (count the feature's default) or quarantine (skip the row).")
  Policy policy = Policy.FAIL;

  @Override
  @SuppressWarnings("try") // The progress lines need no more than to be stopped.
  int run(Sessions sessions, Console console) throws IOException {
    if (Sessions.inClusterMode() && !ConfigLocation.hasScheme(output)) {
      throw new FgException(
          "In cluster mode --output must be a URI, such as hdfs:///fg/fg.json: a local file would"
              + " be lost with the driver's container.");
    }
    FgHandler handler = config.draft(sessions, FgOptions.Bucketize.OFF);
    Fitter fitter = new Fitter(handler);
    console.warnSome(handler.warnings(), "'fg check' lists all");
    if (extend != null) {
      fitter.extend(
          new ConfigLocation(extend, sessions::hadoop).draft(handler.options()).checked());
    }
    Samples samples = source.open(input.location, sessions, handler, emptyList());
    console.note("Fitting to " + input.location);
    try (Progress progress = new Progress(sessions.spark(), console)) {
      save(fitter.fit(samples.data(), policy), sessions.hadoop());
    }
    fitter.warnings().forEach(console::warn);
    Console.table(
            fitter.outcomes().entrySet().stream()
                .map(outcome -> asList(outcome.getKey(), outcome.getValue()))
                .collect(toList()))
        .forEach(console::result);
    console.result(
        "Fitted " + Numbers.count(fitter.outcomes().size(), "feature") + ", and wrote " + output);
    return OK;
  }

  /** The config comes last, so that it never names a file that is not there yet. */
  private void save(Recipe fitted, Configuration conf) throws IOException {
    Path target = ConfigLocation.resolve(output, conf);
    Map<Path, byte[]> files = new LinkedHashMap<>();
    fitted
        .files()
        .forEach(
            (name, content) -> {
              if (!name.startsWith("/") && !ConfigLocation.hasScheme(name)) {
                files.put(
                    Storage.sibling(
                        target,
                        name.contains("../") ? name.substring(name.lastIndexOf('/') + 1) : name),
                    content);
              }
            });
    files.put(target, fitted.json().getBytes(UTF_8));
    Path extended = extend == null ? null : ConfigLocation.resolve(extend, conf);
    for (Map.Entry<Path, byte[]> file : files.entrySet()) {
      Path path = file.getKey();
      if (!overwrite
          && !path.equals(extended)
          && Storage.of(path, conf).exists(path)
          && !Arrays.equals(Storage.read(path, conf), file.getValue())) {
        throw new FgException(
            Storage.show(path)
                + " exists and differs, and a model may depend on its ids. Pass --extend to keep"
                + " them, or --overwrite to start anew.");
      }
    }
    for (Map.Entry<Path, byte[]> file : files.entrySet()) {
      Storage.write(file.getKey(), file.getValue(), conf);
    }
  }
}
