package io.featuregen.spark.run;

import static java.util.Arrays.asList;
import static java.util.stream.Collectors.joining;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.ColumnNames;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Numbers;
import io.featuregen.spark.connector.MissingPartitionException;
import io.featuregen.spark.exec.Failures;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.option.DayRange;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.PartitionSpec;
import io.featuregen.spark.option.Spelling;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.LoggerFactory;

/**
 * A range of days in one application. Each day is published on its own, and a bad one does not stop
 * the others.
 */
final class Backfill {
  private final JobScope scope;
  private final JobInputs inputs;
  private final DayRange range;

  Backfill(JobScope scope, JobInputs inputs, DayRange range) {
    this.scope = scope;
    this.inputs = inputs;
    this.range = range;
  }

  List<RunOutcome> execute() throws IOException {
    if (scope.get(Options.RECREATE)) {
      throw new FgException(
          "--force-delete-output-table would drop the table anew for each day of the range. Use it"
              + " for the first day alone.");
    }
    List<PartitionSpec> days = range.days();
    inputs.warnOfConfig().handler().checked();
    Iterator<Run.Samples> samples = openAll(days).iterator();
    List<RunOutcome> outcomes = new ArrayList<>();
    List<String> lines = new ArrayList<>();
    Map<PartitionSpec, String> failures = new LinkedHashMap<>();
    for (PartitionSpec day : days) {
      try {
        outcomes.add(new Run(scopeOf(day), inputs, days).execute(samples.next()));
        lines.add(outcomes.get(outcomes.size() - 1).summary());
      } catch (Exception e) {
        String reason = Failures.explain(Failures.unwrap(e, Spelling.COMMAND_LINE));
        LoggerFactory.getLogger(Backfill.class).error("{} failed", day, e);
        failures.put(day, reason);
        lines.add("Failed " + day + ": " + reason.replaceFirst("(?s)\n.*", ""));
      }
    }
    if (!failures.isEmpty()) {
      scope.conclude(lines);
      throw new FgException(
          failures.size()
              + " of "
              + Numbers.count(days.size(), "day")
              + " failed. The others are published."
              + failures.entrySet().stream()
                  .map(failure -> "\n" + failure.getKey() + ": " + failure.getValue())
                  .collect(joining()));
    }
    return outcomes;
  }

  /**
   * Opens each day's input, so that those which are missing are named before anything is written.
   */
  private List<Run.Samples> openAll(List<PartitionSpec> days) throws IOException {
    if (!inputs.hasInput()) {
      throw new FgException("A range of days needs --input, from which each day is selected.");
    }
    List<Run.Samples> samples = new ArrayList<>();
    List<String> missing = new ArrayList<>();
    boolean selects = true;
    for (PartitionSpec day : days) {
      JobScope part = scopeOf(day);
      try {
        SourceTable input = inputs.openInput(part, inputs.reserves());
        selects &= !ColumnNames.matches(range.key(), asList(input.schema().fieldNames())).isEmpty();
        if (!scope.get(Options.ALLOW_EMPTY) && input.isEmpty()) {
          missing.add(day.toString());
        }
        samples.add(() -> JobInputs.queried(part, input));
      } catch (MissingPartitionException e) {
        missing.add(day.toString());
      } catch (Exception e) {
        RuntimeException failure = Failures.unwrap(e, Spelling.COMMAND_LINE);
        samples.add(
            () -> {
              throw failure;
            });
      }
    }
    if (!selects) {
      throw new FgException(
          "The input has no partition key or column "
              + Messages.quote(range.key())
              + ", so every day would get all of its rows.");
    }
    if (!missing.isEmpty()) {
      throw new FgException(
          "The input "
              + inputs.inputName()
              + " has no rows for "
              + String.join(", ", missing)
              + ". Nothing was written.");
    }
    return samples;
  }

  /** Each day has a report of its own, in the subfolder of its partition. */
  private JobScope scopeOf(PartitionSpec day) {
    JobScope part = scope.with(Options.PARTITION, day.toString());
    return scope
        .options()
        .find(Options.REPORT)
        .map(path -> part.with(Options.REPORT, ReportTarget.within(path, day)))
        .orElse(part);
  }
}
