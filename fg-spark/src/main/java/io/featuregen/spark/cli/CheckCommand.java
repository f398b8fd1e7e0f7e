package io.featuregen.spark.cli;

import static java.util.Arrays.asList;

import io.featuregen.core.FgHandler;
import io.featuregen.core.error.ConfigException;
import io.featuregen.core.error.FgException;
import io.featuregen.core.graph.Graph;
import io.featuregen.core.text.Names;
import io.featuregen.spark.fit.Fitter;
import io.featuregen.spark.fs.ConfigLocation;
import io.featuregen.spark.io.Samples;
import io.featuregen.spark.job.Binding;
import io.featuregen.spark.job.Reserve;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code fg check}. */
@Command(
    name = "check",
    description =
        "Checks a config, and prints its inputs, its output and the rules of our own that it rests"
            + " on. Without --input it starts no Spark.",
    footer = {"", "Example:", "  fg check --config fg.json --input samples --strict"})
final class CheckCommand extends BaseCommand {
  @Mixin ConfigOptions config;
  @Mixin ShapeOptions shape;
  @Mixin SourceOptions source;

  @Option(
      names = "--input",
      paramLabel = "SOURCE",
      order = 1,
      description = "Also check the columns of this source.")
  @Nullable String input;

  @Option(names = "--strict", order = 4, description = "Fail on any warning.")
  boolean strict;

  @Option(names = "--graph", order = 5, description = "Print only the feature graph, as Mermaid.")
  boolean graphOnly;

  @Option(
      names = "--list-files",
      order = 6,
      description = "Print only the files that the config names, one a line.")
  boolean filesOnly;

  @Override
  int run(Sessions sessions, Console console) throws IOException {
    FgHandler handler = config.draft(sessions, shape.bucketize());
    Graph graph = handler.recipe().graph();
    Fitter.checkRequests(graph);
    List<String> reserves = shape.reserves(handler);
    Samples samples = input == null ? null : source.open(input, sessions, handler, reserves);
    Binding binding =
        samples == null ? null : shape.bind(samples, handler, source.partition().keys());
    List<String> warnings = handler.warnings();
    warnings.addAll(graph.unfitted());
    Set<String> columns = shape.layout().columns(graph).keySet();
    reserves.stream()
        .map(text -> Reserve.parse(text).clash(columns))
        .filter(Objects::nonNull)
        .forEach(warnings::add);
    if (binding != null) {
      warnings.addAll(binding.plan().warnings());
    }
    warnings.forEach(console::warn);
    List<String> problems = binding == null ? handler.problems() : binding.problems();
    problems.removeAll(warnings);
    if (filesOnly) {
      return listFiles(handler, sessions, console);
    }
    ConfigException.throwIfAny(problems);
    ConfigSummary summary = new ConfigSummary(handler, binding, untypedColumns(samples));
    (graphOnly ? Mermaid.of(graph) : summary.lines(reserves, shape.layout()))
        .forEach(console::result);
    if (strict && !warnings.isEmpty()) {
      throw new FgException(
          "--strict allows no warning, and there "
              + (warnings.size() == 1 ? "is 1." : "are " + warnings.size() + "."));
    }
    return OK;
  }

  /** Which columns are text only because a CSV file has no types. */
  private Predicate<String> untypedColumns(@Nullable Samples samples) {
    List<String> declared = asList(source.schema().fieldNames());
    return name ->
        samples != null
            && samples.rejectFormat().isCsv()
            && Names.matches(name, declared).isEmpty();
  }

  /** This serves scripts that submit a job, which may have plug-ins that are not loaded here. */
  private int listFiles(FgHandler handler, Sessions sessions, Console console) {
    ConfigLocation location = new ConfigLocation(config.location, sessions::hadoop);
    handler.recipe().files().keySet().forEach(name -> console.result(location.beside(name)));
    return OK;
  }
}
