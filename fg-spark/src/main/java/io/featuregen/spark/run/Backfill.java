package io.featuregen.spark.run;

import static java.util.Arrays.asList;
import static java.util.stream.Collectors.joining;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.ColumnNames;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Numbers;
import io.featuregen.spark.connector.MissingPartitionException;
import io.featuregen.spark.connector.dataset.QuerySource;
import io.featuregen.spark.exec.Failures;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.PartitionRange;
import io.featuregen.spark.option.PartitionSpec;
import io.featuregen.spark.option.Spelling;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.slf4j.LoggerFactory;

/**
 * Runs a range of days or hours in one Spark application. Each partition is published on its own,
 * and a failed one does not stop the others. All partitions are claimed before the first is
 * computed, so that a run which starts later wins over this backfill, however long the backfill
 * takes to reach that partition.
 */
final class Backfill {
  private final JobScope scope;
  private final JobInputs inputs;
  private final PartitionRange range;
  private final Map<PartitionSpec, Run> planned = new HashMap<>();
  private final Map<PartitionSpec, String> failures = new HashMap<>();

  Backfill(JobScope scope, JobInputs inputs, PartitionRange range) {
    this.scope = scope;
    this.inputs = inputs;
    this.range = range;
  }

  List<RunOutcome> execute() throws IOException {
    if (scope.get(Options.RECREATE)) {
      throw new FgException(
          Options.RECREATE
              + " would drop the table anew for each "
              + range.unit()
              + " of the range. Use it for the first alone.");
    }
    List<PartitionSpec> partitions = range.partitions();
    inputs.warnOfConfig().handler().checked();
    try {
      Iterator<Run.Samples> samples = openAll(partitions).iterator();
      for (PartitionSpec partition : partitions) {
        try {
          planned.put(partition, new Run(scopeOf(partition), inputs, partitions, samples.next()));
        } catch (Exception e) {
          noteFailure(partition, e);
        }
      }
      return executeAll(partitions);
    } finally {
      planned.values().forEach(Run::close);
    }
  }

  private List<RunOutcome> executeAll(List<PartitionSpec> partitions) {
    List<RunOutcome> outcomes = new ArrayList<>();
    List<String> lines = new ArrayList<>();
    for (PartitionSpec partition : partitions) {
      try (Run run = planned.remove(partition)) {
        if (run != null) {
          outcomes.add(run.execute(Instant.now()));
        }
      } catch (Exception e) {
        noteFailure(partition, e);
      }
      String failure = failures.get(partition);
      lines.add(
          failure == null
              ? outcomes.get(outcomes.size() - 1).summary()
              : "Failed " + partition + ": " + failure.replaceFirst("(?s)\n.*", ""));
    }
    if (!failures.isEmpty()) {
      scope.conclude(lines);
      throw new FgException(
          failures.size()
              + " of "
              + Numbers.count(partitions.size(), range.unit())
              + (failures.size() < partitions.size()
                  ? " failed. The others are published."
                  : " failed.")
              + partitions.stream()
                  .filter(failures::containsKey)
                  .map(partition -> "\n" + partition + ": " + failures.get(partition))
                  .collect(joining()));
    }
    return outcomes;
  }

  private void noteFailure(PartitionSpec partition, Exception failure) {
    LoggerFactory.getLogger(Backfill.class).error("{} failed", partition, failure);
    failures.put(partition, Failures.explain(Failures.unwrap(failure, Spelling.COMMAND_LINE)));
  }

  private SourceTable queried(JobScope part, SourceTable input) {
    SourceTable samples = JobInputs.queried(part, input);
    if (samples instanceof QuerySource && !((QuerySource) samples).readsInput()) {
      throw new FgException(
          Options.SQL
              + " does not read the view 'input', so every "
              + range.unit()
              + " of the range would get the same rows. Write FROM input.");
    }
    return samples;
  }

  /**
   * Opens each partition's input, so that all missing partitions are reported before anything is
   * written.
   */
  private List<Run.Samples> openAll(List<PartitionSpec> partitions) throws IOException {
    if (!inputs.hasInput()) {
      throw new FgException(
          "A range needs " + Options.INPUT + ", from which each " + range.unit() + " is selected.");
    }
    List<Run.Samples> samples = new ArrayList<>();
    List<String> missing = new ArrayList<>();
    boolean selects = true;
    for (PartitionSpec partition : partitions) {
      JobScope part = scopeOf(partition);
      try {
        SourceTable input = inputs.openInput(part, inputs.reserves());
        selects &= !ColumnNames.matches(range.key(), asList(input.schema().fieldNames())).isEmpty();
        if (!scope.get(Options.ALLOW_EMPTY) && input.isEmpty()) {
          missing.add(partition.toString());
        }
        samples.add(() -> queried(part, input));
      } catch (MissingPartitionException e) {
        missing.add(partition.toString());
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
              + ", so every "
              + range.unit()
              + " would get all of its rows.");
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

  /**
   * Returns the scope for one partition. Under {@code --report}, each partition has a report of its
   * own, in a subfolder.
   */
  private JobScope scopeOf(PartitionSpec partition) {
    JobScope part = scope.with(Options.PARTITION, partition.toString());
    return scope
        .options()
        .find(Options.REPORT)
        .map(path -> part.with(Options.REPORT, ReportTarget.within(path, partition)))
        .orElse(part);
  }
}
