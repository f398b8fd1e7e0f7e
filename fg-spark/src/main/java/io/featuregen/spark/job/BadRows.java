package io.featuregen.spark.job;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.BadValueException;
import io.featuregen.core.plain.DebugText;
import io.featuregen.core.plan.BadValue;
import io.featuregen.core.stats.FeatureStats;
import io.featuregen.core.text.Names;
import io.featuregen.core.text.NumberText;
import io.featuregen.spark.catalyst.RowBatch;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * Deals with a task's bad rows as the policy says: it stops the run, counts them or rejects them.
 */
final class BadRows {
  private static final String OTHER_MODES =
      "\n"
          + "To go on, pass --on-bad-value quarantine (set such rows aside) or --on-bad-value"
          + " default (use the feature's default).";

  private final TaskSpec spec;
  private final @Nullable Rejects rejects;
  private final int partition;
  private final Tally tally;
  private Rejects.@Nullable RejectFile file;

  BadRows(TaskSpec spec, @Nullable Rejects rejects, int partition, Tally tally) {
    this.spec = spec;
    this.rejects = rejects;
    this.partition = partition;
    this.tally = tally;
  }

  /** A line that is no row has no default to fall back on, so both lenient modes reject it. */
  void malformed(RowBatch batch, int row, String reason) throws IOException {
    if (spec.policy == Policy.FAIL) {
      throw new BadValueException(
          reason
              + "\n"
              + "To go on, pass --on-bad-value quarantine or --on-bad-value default: both set such"
              + " rows aside.");
    }
    tally.noteFault(partition, () -> reason);
    reject(batch, row, reason);
  }

  /**
   * Handles the bad values of the rows that start at {@code from}.
   *
   * @param rejected gains the rows of the batch that are set aside
   */
  void badValues(RowBatch batch, int from, List<BadValue> values, BitSet rejected)
      throws IOException {
    Map<Integer, List<BadValue>> byRow =
        values.stream()
            .collect(Collectors.groupingBy(bad -> from + bad.row(), TreeMap::new, toList()));
    for (Map.Entry<Integer, List<BadValue>> entry : byRow.entrySet()) {
      int row = entry.getKey();
      Supplier<String> message = () -> entry.getValue().get(0).message() + describeRow(batch, row);
      if (spec.policy == Policy.FAIL) {
        throw new BadValueException(message.get() + OTHER_MODES);
      }
      tally.noteFault(partition, message);
      entry.getValue().stream()
          .map(BadValue::feature)
          .distinct()
          .forEach(feature -> tally.feature(feature).add(FeatureStats.Count.BAD, 1));
      if (spec.policy == Policy.QUARANTINE) {
        reject(
            batch,
            row,
            entry.getValue().stream()
                .map(BadValue::message)
                .distinct()
                .limit(10)
                .collect(joining(" ")));
        rejected.set(row);
      }
    }
  }

  void close() throws IOException {
    Rejects.RejectFile open = file;
    file = null;
    if (open != null) {
      open.close();
    }
  }

  private void reject(RowBatch batch, int row, String reason) throws IOException {
    if (rejects == null) {
      throw new BadValueException(
          reason
              + "\n"
              + "The row cannot be set aside without a place for it: pass --rejected to 'fg"
              + " run'.");
    }
    if (file == null) {
      file = rejects.open(spec.schema, partition, TaskContext.get().taskAttemptId());
    }
    file.write(batch, row, reason);
    tally.rowsRejected++;
  }

  private String describeRow(RowBatch batch, int row) {
    StringJoiner cells = new StringJoiner(", ", "\nThe row: ", "").setEmptyValue("");
    for (int column : spec.reserves) {
      StructField field = spec.schema.fields()[column];
      Object value = batch.plain(column, row, field.dataType());
      String text = value instanceof Number ? NumberText.of(value) : DebugText.of(value);
      cells.add(field.name() + "=" + (value == null ? "null" : Names.quote(text)));
    }
    return cells.toString();
  }
}
