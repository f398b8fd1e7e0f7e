package io.featuregen.spark.exec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.featuregen.core.FgOptions;
import io.featuregen.core.error.BadValueException;
import io.featuregen.core.error.Mentions;
import io.featuregen.core.exec.BadValue;
import io.featuregen.core.plain.DebugText;
import io.featuregen.core.plan.ReservedText;
import io.featuregen.core.stats.FeatureStats;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.NumberText;
import io.featuregen.spark.catalyst.PlainValues;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.task.InexactCells;
import io.featuregen.spark.task.InputBatch;
import io.featuregen.spark.task.MalformedRow;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * Deals with a task's bad rows as the policy says: it stops the run, counts them or rejects them.
 */
final class BadRows {
  private static final Pattern DECIMAL_COMMA =
      Pattern.compile("(?s).*'-?\\d+,\\d+' (is not a number|in column).*");

  private final TaskSpec spec;
  private final FgOptions.OnBadValue policy;
  private final @Nullable RejectSink rejects;
  private final int partition;
  private final JobCounts counts;

  /** The rejected rows of the current batch that are not yet written, with their reasons. */
  private final SortedMap<Integer, String> pending = new TreeMap<>();

  private RejectSink.@Nullable Writer file;

  BadRows(TaskSpec spec, @Nullable RejectSink rejects, int partition, JobCounts counts) {
    this.spec = spec;
    this.policy = spec.handler().options().onBadValue();
    this.rejects = rejects;
    this.partition = partition;
    this.counts = counts;
  }

  /**
   * Handles the rows of a batch that cannot be read or written. Such rows have no default to fall
   * back on, so both the default and the quarantine policy reject them.
   */
  void malformed(InputBatch batch) throws IOException {
    markUnwritableReserves(batch);
    batch
        .malformed()
        .forEach(
            (row, error) -> {
              if (policy == FgOptions.OnBadValue.FAIL) {
                throw stop(withHint(error.reason()), adviceOnRejecting());
              }
              counts.noteBadRow(partition, () -> withHint(error.reason()));
              pending.put(row, error.reason());
            });
    writePending(batch);
  }

  /**
   * Handles the bad values in the rows of a batch from row {@code from} on.
   *
   * @param values the bad values in row order, with rows counted from {@code from}
   * @param rejected the rows of the batch that are already rejected, whose bad values are skipped.
   *     Newly rejected rows are added.
   */
  void badValues(InputBatch batch, int from, List<BadValue> values, BitSet rejected)
      throws IOException {
    for (int first = 0, end = 0; first < values.size(); first = end) {
      int row = from + values.get(first).row();
      while (end < values.size() && from + values.get(end).row() == row) {
        end++;
      }
      if (!rejected.get(row)) {
        badRow(batch, row, values.subList(first, end));
        rejected.set(row, policy == FgOptions.OnBadValue.QUARANTINE);
      }
    }
    writePending(batch);
  }

  private void badRow(InputBatch batch, int row, List<BadValue> values) throws IOException {
    Supplier<String> message = () -> withHint(values.get(0).message()) + describeRow(batch, row);
    if (policy == FgOptions.OnBadValue.FAIL
        || (policy == FgOptions.OnBadValue.QUARANTINE
            && rejects == null
            && spec.spelling.isLazy())) {
      throw stop(
          message.get(),
          "To go on, pass "
              + (spec.spelling.isLazy()
                  ? ""
                  : Options.ON_BAD_VALUE.with("quarantine") + " (reject such rows) or ")
              + Options.ON_BAD_VALUE.with("default")
              + " (use the feature's default)."
              + (spec.spelling.isLazy() ? " " + adviceOnRejecting() : ""));
    }
    counts.noteBadRow(partition, message);
    values.stream()
        .map(BadValue::feature)
        .distinct()
        .forEach(feature -> counts.feature(feature).add(FeatureStats.Count.BAD, 1));
    if (policy == FgOptions.OnBadValue.QUARANTINE) {
      pending.put(
          row,
          values.size() == 1
              ? values.get(0).message()
              : values.stream().map(BadValue::message).distinct().limit(10).collect(joining(" ")));
    }
  }

  /**
   * Marks a row as malformed if the target cannot hold one of its reserves, since a reserve has no
   * default.
   */
  private void markUnwritableReserves(InputBatch batch) {
    for (int column : spec.inexactReserves) {
      InexactCells.mark(batch, column, spec.schema.fields()[column]);
    }
    for (ReservedText rule : spec.reservedText) {
      for (int column : spec.reserves) {
        StructField field = spec.schema.fields()[column];
        for (int row = 0; row < batch.rows(); row++) {
          Object value = PlainValues.of(batch.column(column).get(row), field.dataType());
          if (!isAllowed(value, rule, 0)) {
            batch.markMalformed(
                row,
                new MalformedRow(
                    "Reserve "
                        + Messages.quote(field.name())
                        + ": "
                        + Messages.quote(String.valueOf(value))
                        + " "
                        + rule.reason()
                        + ".",
                    null));
          }
        }
      }
    }
  }

  private static boolean isAllowed(@Nullable Object value, ReservedText rule, int depth) {
    if (value instanceof Map) {
      return ((Map<?, ?>) value)
          .entrySet().stream()
              .allMatch(
                  pair ->
                      isAllowed(pair.getKey(), rule, depth + 2)
                          && isAllowed(pair.getValue(), rule, depth + 2));
    }
    if (value instanceof List) {
      return ((List<?>) value).stream().allMatch(element -> isAllowed(element, rule, depth + 1));
    }
    if (value == null || value instanceof byte[]) {
      return true;
    }
    byte[] text = value.toString().getBytes(UTF_8);
    return rule.allows(text, 0, text.length, depth);
  }

  void close() throws IOException {
    RejectSink.Writer open = file;
    file = null;
    if (open != null) {
      open.close();
    }
  }

  private void writePending(InputBatch batch) throws IOException {
    if (pending.isEmpty()) {
      return;
    }
    if (rejects == null) {
      throw stop(pending.values().iterator().next(), adviceOnRejecting());
    }
    if (file == null) {
      file = rejects.open(spec.schema, partition, TaskContext.get().taskAttemptId());
    }
    pending.replaceAll((row, reason) -> Mentions.forCommandLine(reason));
    file.write(batch, pending);
    counts.rowsRejected += pending.size();
    pending.clear();
  }

  private String describeRow(InputBatch batch, int row) {
    StringJoiner cells = new StringJoiner(", ", "\nThe row: ", "").setEmptyValue("");
    for (int column : spec.reserves) {
      StructField field = spec.schema.fields()[column];
      Object value = PlainValues.of(batch.column(column).get(row), field.dataType());
      String text = value instanceof Number ? NumberText.of(value) : DebugText.of(value);
      cells.add(field.name() + "=" + (value == null ? "null" : Messages.quote(text)));
    }
    return cells.toString();
  }

  private String withHint(String message) {
    return spec.readsCsv && DECIMAL_COMMA.matcher(message).matches()
        ? message + " If the comma is a decimal one, pass " + Options.DECIMAL_COMMA + "."
        : message;
  }

  /**
   * Returns the exception that stops the run. Its options are translated for the front end here,
   * because the tasks of a lazy dataset fail outside any call of ours.
   */
  private BadValueException stop(String message, String advice) {
    return new BadValueException(spec.spelling.translate(message + "\n" + advice));
  }

  private String adviceOnRejecting() {
    if (spec.spelling.isLazy()) {
      return "A lazy result has nowhere to put rejected rows. To set such rows aside, use "
          + spec.spelling.run()
          + ".";
    }
    return policy == FgOptions.OnBadValue.FAIL
        ? "To go on, pass "
            + Options.ON_BAD_VALUE.with("quarantine")
            + " or "
            + Options.ON_BAD_VALUE.with("default")
            + ": both reject such rows."
        : "Rejected rows need a folder: pass " + Options.REJECTED + ".";
  }
}
