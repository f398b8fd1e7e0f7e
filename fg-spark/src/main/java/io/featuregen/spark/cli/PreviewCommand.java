package io.featuregen.spark.cli;

import io.featuregen.core.FgHandler;
import io.featuregen.core.error.FgException;
import io.featuregen.spark.io.Samples;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code fg preview}. */
@Command(
    name = "preview",
    description = "Shows the features of the first rows beside their inputs. Writes nothing.",
    footer = {
      "",
      "Example:",
      "  fg preview --config fg.json --input samples.csv --rows 2 --no-bucketize"
    })
final class PreviewCommand extends BaseCommand {
  @Mixin ConfigOptions config;
  @Mixin ShapeOptions shape;
  @Mixin InputOption input;
  @Mixin SourceOptions source;

  @Option(names = "--rows", paramLabel = "N", order = 2, description = "How many rows. Default: 3.")
  int rows = 3;

  @Override
  int run(Sessions sessions, Console console) throws IOException {
    if (rows < 1) {
      throw new FgException("--rows must be at least 1, not " + rows + ".");
    }
    FgHandler handler = config.draft(sessions, shape.bucketize());
    console.warnSome(handler.warnings(), "'fg check' lists all");
    Samples samples = source.open(input.location, sessions, handler, shape.reserves(handler));
    List<String> lines = Preview.of(samples.data(), handler, shape.reserves(handler), rows);
    lines.forEach(console::result);
    if (lines.isEmpty()) {
      console.warn("the input is empty.");
    }
    return OK;
  }
}
