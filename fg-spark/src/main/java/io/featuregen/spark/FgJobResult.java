package io.featuregen.spark;

import static java.util.Collections.unmodifiableList;
import static java.util.stream.Collectors.joining;

import io.featuregen.core.annotation.Internal;
import io.featuregen.spark.run.RunOutcome;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** What a job has written. For a range of days, the counts are those of all days together. */
public final class FgJobResult {
  private final List<RunOutcome> outcomes;
  private final List<String> warnings;

  private FgJobResult(List<RunOutcome> outcomes, List<String> warnings) {
    this.outcomes = outcomes;
    this.warnings = unmodifiableList(warnings);
  }

  @Internal
  public static FgJobResult of(List<RunOutcome> outcomes, List<String> warnings) {
    return new FgJobResult(outcomes, warnings);
  }

  /** The rows that were read: those that were written, and those that were rejected. */
  public long rowsIn() {
    return sum(RunOutcome::rowsIn);
  }

  public long rowsOut() {
    return sum(RunOutcome::rowsOut);
  }

  public long rowsRejected() {
    return sum(RunOutcome::rowsRejected);
  }

  /**
   * The warnings that {@code featuregen run} would print, about the config, the input, and features
   * that look broken.
   */
  public List<String> warnings() {
    return warnings;
  }

  /** The lines that {@code featuregen run} ends with. */
  @Override
  public String toString() {
    return Stream.concat(
            outcomes.stream().map(RunOutcome::summary),
            outcomes
                .get(outcomes.size() - 1)
                .trainerNote()
                .map(Stream::of)
                .orElseGet(Stream::empty))
        .collect(joining("\n"));
  }

  private long sum(ToLongFunction<RunOutcome> count) {
    return outcomes.stream().mapToLong(count).sum();
  }
}
