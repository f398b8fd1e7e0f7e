package io.featuregen.spark.run;

import static java.util.stream.Collectors.toList;

import io.featuregen.core.FgHandler;
import io.featuregen.core.error.ConfigException;
import io.featuregen.core.error.FgException;
import io.featuregen.spark.exec.BoundJob;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.Reserve;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.fit.FitRequests;
import io.featuregen.spark.format.DeclaredTypes;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.trainer.TrainerConfig;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * {@code featuregen check}: checks a config, and an input if one is named, as far as is possible
 * without computing features.
 */
public final class ConfigCheck {
  private final JobScope scope;
  private final JobInputs inputs;
  private final FgHandler handler;
  private final @Nullable SourceTable source;
  private final @Nullable BoundJob bound;
  private final List<String> problems;

  /** Runs the checks, and passes every warning to the scope. */
  public ConfigCheck(JobScope scope, JobInputs inputs) throws IOException {
    this.scope = scope;
    this.inputs = inputs;
    handler = inputs.handler();
    source = inputs.hasInput() || scope.options().has(Options.SQL) ? inputs.open() : null;
    bound = source == null ? null : inputs.bind(source);
    List<String> warnings = new ArrayList<>(handler.graph().warnings());
    warnings.addAll(handler.graph().unfitted());
    Set<String> columns = scope.options().layout().columns(handler.graph()).keySet();
    inputs.reserves().stream()
        .map(text -> Reserve.parse(text).clash(columns))
        .filter(Objects::nonNull)
        .forEach(warnings::add);
    FitRequests requests = new FitRequests(handler);
    warnings.addAll(requests.warnings());
    if (bound != null) {
      warnings.addAll(bound.plan().warnings());
      warnings.addAll(bound.typeWarnings());
    }
    if (handler.graph().errors().isEmpty()) {
      BoundJob sound = bound != null && bound.inputProblems().isEmpty() ? bound : null;
      warnings.addAll(
          TrainerConfig.of(
                  inputs.plannedOutput(sound, scope.options().find(Options.OUTPUT).orElse("")))
              .warnings());
    }
    warnings.forEach(scope::warn);
    problems =
        Stream.concat(
                (bound == null ? handler.problems() : bound.problems()).stream(),
                requests.errors().stream())
            .filter(problem -> !warnings.contains(problem))
            .collect(toList());
  }

  /**
   * Returns the paths of the files that the config names. The config's problems are ignored,
   * because the list serves scripts that submit a job, and that job may have plug-ins that are not
   * loaded here.
   */
  public List<String> files() {
    return handler.files().keySet().stream()
        .map(
            name ->
                handler.pipeline().isPresent() && inputs.location().isInWorkingDirectory(name)
                    ? name
                    : inputs.location().beside(name))
        .collect(toList());
  }

  /** Returns the feature graph as the lines of a Mermaid flowchart. */
  public List<String> graph() {
    ConfigException.throwIfAny(problems);
    return Mermaid.of(handler.graph());
  }

  public List<String> summary() {
    ConfigException.throwIfAny(problems);
    DeclaredTypes declared = new DeclaredTypes(scope.options());
    Predicate<String> untyped =
        name -> source != null && source.isCsv() && !declared.typeOf(name).isPresent();
    return new ConfigSummary(handler, bound, untyped)
        .lines(inputs.reserves(), scope.options().layout());
  }

  /** Under {@code --strict}, fails if there has been a warning. */
  public void enforceStrict() {
    int count = scope.warnings().size();
    if (scope.get(Options.STRICT) && count > 0) {
      throw new FgException(
          Options.STRICT
              + " allows no warning, and there "
              + (count == 1 ? "is 1." : "are " + count + "."));
    }
  }
}
