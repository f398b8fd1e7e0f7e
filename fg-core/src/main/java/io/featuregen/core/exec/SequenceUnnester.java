package io.featuregen.core.exec;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ListOffsets;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.operator.Definition;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.plan.ResolvedInput;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.StringJoiner;

/**
 * Makes a sequence look like a plain batch, for every operator alike: steps become rows, and shared
 * inputs are repeated by reference. Afterwards it groups the resulting rows into sequences again.
 */
final class SequenceUnnester {
  private static final int UNEQUAL = -1;

  private final List<ResolvedInput> sources;
  private final PreparedColumn[] inputs;
  private final boolean[] perStep;
  private final Definition.Stepping stepping;
  private final KernelBatch batch;
  private final ColumnBuffer[] repeated;
  private final BitSet truncated = new BitSet();
  private final ColumnBuffer kept = new ColumnBuffer();
  private final ListOffsets keptSteps = new ListOffsets();

  SequenceUnnester(Feature feature, PreparedColumn[] inputs, KernelBatch batch) {
    this.sources = feature.inputs();
    this.inputs = inputs;
    this.stepping = feature.definition().stepping();
    this.batch = batch;
    this.perStep = new boolean[inputs.length];
    this.repeated = new ColumnBuffer[inputs.length];
    for (int i = 0; i < inputs.length; i++) {
      perStep[i] = sources.get(i).isPerStep();
      repeated[i] = new ColumnBuffer();
    }
  }

  void unnest(int rows) {
    int total = 0;
    for (int row = 0; row < rows; row++) {
      int count = stepCount(row);
      if (count == UNEQUAL) {
        noteUnequal(row);
      }
      if (count <= 0 && stepping != Definition.Stepping.FINISHED) {
        // An empty sequence is one step that holds the default.
        batch.masked.set(total);
        count = 1;
      }
      total += count;
      batch.steps.endRow(total);
    }
    truncated.clear();
    for (int i = 0; i < inputs.length; i++) {
      batch.inputs[i] = align(i, rows);
      truncated.or(inputs[i].truncated);
      for (int error = 0; error < inputs[i].errors.size(); error++) {
        adopt(i, inputs[i].errors.get(error));
      }
    }
  }

  /** The rows of the last batch that lost steps to {@code sequence_length}. */
  BitSet truncated() {
    return truncated;
  }

  /**
   * Groups the steps of {@code result} into sequences, without the dropped steps, and makes {@code
   * vector} a view of them. A row whose steps are all dropped keeps its first step.
   */
  void nest(ColumnBuffer result, ValueVector vector) {
    if (batch.dropped.isEmpty()) {
      vector.viewOf(result, batch.steps);
      return;
    }
    kept.resetToView(result);
    keptSteps.reset();
    for (int row = 0; row < batch.steps.rows(); row++) {
      int first = batch.steps.start(row);
      boolean noneLeft = batch.dropped.nextClearBit(first) >= batch.steps.end(row);
      for (int step = first; step < batch.steps.end(row); step++) {
        if (!batch.dropped.get(step) || (noneLeft && step == first)) {
          kept.addRow(result.start(step), result.end(step));
        }
      }
      keptSteps.endRow(kept.rows());
    }
    vector.viewOf(kept, keptSteps);
  }

  private int stepCount(int row) {
    int least = Integer.MAX_VALUE;
    int most = 0;
    for (int i = 0; i < inputs.length; i++) {
      if (perStep[i]) {
        int count = inputs[i].steps.count(row);
        most = Math.max(most, count);
        least =
            count == 1 && stepping == Definition.Stepping.BROADCAST
                ? least
                : Math.min(least, count);
      }
    }
    return least == 0 ? 0 : least < most ? UNEQUAL : most;
  }

  private ColumnBuffer align(int input, int rows) {
    PreparedColumn node = inputs[input];
    if (perStep[input] && node.steps.sameAs(batch.steps)) {
      return node.column;
    }
    ColumnBuffer column = repeated[input];
    column.resetToView(node.column);
    int end = 0;
    for (int row = 0; row < rows; row++) {
      int first = perStep[input] ? node.steps.start(row) : row;
      int available = perStep[input] ? node.steps.count(row) : 1;
      for (int step = 0; step < batch.steps.count(row); step++) {
        if (available == 0) {
          // The empty step starts where the previous step ends, so that a dense column stays dense.
          column.addRow(end, end);
        } else {
          int element = first + Math.min(step, available - 1);
          end = node.column.end(element);
          column.addRow(node.column.start(element), end);
        }
      }
    }
    return column;
  }

  /**
   * Records an input's rejected value as a bad value of the feature. A bad step masks only that
   * step, and a bad value that all steps share masks all of them.
   */
  private void adopt(int input, RejectedValue error) {
    ListOffsets own = inputs[input].steps;
    int row = perStep[input] ? own.rowOf(error.element) : error.element;
    if (perStep[input] && own.count(row) == batch.steps.count(row)) {
      batch.masked.set(batch.steps.start(row) + error.element - own.start(row));
    } else {
      batch.masked.set(batch.steps.start(row), batch.steps.end(row));
    }
    batch.note(row, sources.subList(input, input + 1), error);
  }

  private void noteUnequal(int row) {
    List<ResolvedInput> origins = new ArrayList<>();
    StringJoiner counts = new StringJoiner(" and ");
    for (int i = 0; i < inputs.length; i++) {
      if (perStep[i]) {
        origins.add(sources.get(i));
        counts.add(Integer.toString(inputs[i].steps.count(row)));
      }
    }
    batch.note(
        row, origins, new RejectedValue(row, counts + " steps", "are sequences of unequal length"));
  }
}
