package io.featuregen.core.exec;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ListOffsets;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.spec.SequenceSpec;
import io.featuregen.core.text.DelimiterScan;
import java.util.BitSet;
import java.util.function.Consumer;

/**
 * Cuts each row of a {@link PreparedColumn} into steps, and keeps the first {@code sequence_length}
 * of them. Empty steps keep their positions.
 */
final class StepCutter implements Consumer<PreparedColumn> {
  private final boolean stepped;
  private final DelimiterScan delimiters;
  private final int maxSteps;
  private final ColumnBuffer column = new ColumnBuffer();
  private final ListOffsets steps = new ListOffsets();
  private final BitSet truncated = new BitSet();

  StepCutter(VectorType type, SequenceSpec sequence) {
    this.stepped = type.isStepped();
    this.delimiters = new DelimiterScan(sequence.delimiter());
    this.maxSteps = sequence.maxSteps();
  }

  @Override
  public void accept(PreparedColumn node) {
    ColumnBuffer input = node.column;
    boolean splits = !stepped && input.type() == ValueType.STRING;
    if (splits) {
      delimiters.scan(input.values());
      column.resetToBorrow(input);
    } else {
      column.resetToView(input);
    }
    steps.reset();
    truncated.clear();
    for (int row = 0; row < (stepped ? node.steps.rows() : input.rows()); row++) {
      boolean whole = splits ? split(input, row) : pick(node, row);
      if (!whole) {
        truncated.set(row);
      }
      steps.endRow(column.rows());
    }
    node.column = column;
    node.steps = steps;
    node.truncated = truncated;
  }

  /**
   * Adds the steps of a row that needs no splitting: the steps of a sequence, or one step for each
   * number of a list. Returns false if the row was truncated.
   */
  private boolean pick(PreparedColumn node, int row) {
    ColumnBuffer input = node.column;
    int first = stepped ? node.steps.start(row) : input.start(row);
    int count = stepped ? node.steps.count(row) : input.count(row);
    for (int i = first; i < first + Math.min(count, maxSteps); i++) {
      column.addRow(stepped ? input.start(i) : i, stepped ? input.end(i) : i + 1);
    }
    return count <= maxSteps;
  }

  private boolean split(ColumnBuffer input, int row) {
    int full = (int) Math.min(Integer.MAX_VALUE, (long) column.rows() + maxSteps);
    boolean whole = true;
    for (int i = input.start(row); i < input.end(row) && whole; i++) {
      whole =
          input.values().length(i) == 0
              || delimiters.split(i, /* keepEmpty= */ true, full, column.values());
    }
    column.endFlatRows();
    return whole;
  }
}
