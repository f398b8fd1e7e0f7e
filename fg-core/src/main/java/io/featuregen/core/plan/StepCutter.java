package io.featuregen.core.plan;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.FieldType;
import io.featuregen.core.column.Steps;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.Values;
import io.featuregen.core.config.SequenceSpec;
import io.featuregen.core.text.DelimiterScan;
import java.util.BitSet;
import java.util.function.Consumer;

/** Turns a view of rows into a view of their first steps. Empty steps keep their place. */
final class StepCutter implements Consumer<View> {
  private final boolean stepped;
  private final DelimiterScan delimiters;
  private final int maxSteps;
  private final Column column = new Column();
  private final Steps steps = new Steps();
  private final BitSet truncated = new BitSet();

  StepCutter(FieldType type, SequenceSpec sequence) {
    this.stepped = type.isStepped();
    this.delimiters = new DelimiterScan(sequence.delimiter());
    this.maxSteps = sequence.maxSteps();
  }

  @Override
  public void accept(View view) {
    Column input = view.column;
    boolean splits = !stepped && input.type() == ValueType.STRING;
    if (splits) {
      delimiters.scan(input.values());
      column.resetToCopy(input);
    } else {
      column.resetToView(input);
    }
    steps.reset();
    truncated.clear();
    for (int row = 0; row < (stepped ? view.steps.rows() : input.rows()); row++) {
      boolean whole = splits ? split(input, row) : pick(view, row);
      if (!whole) {
        truncated.set(row);
      }
      steps.endRow(column.rows());
    }
    view.column = column;
    view.steps = steps;
    view.truncated = truncated;
  }

  /** Each step of a sequence, or each number of a list, is a step. */
  private boolean pick(View view, int row) {
    Column input = view.column;
    int first = stepped ? view.steps.start(row) : input.start(row);
    int count = stepped ? view.steps.count(row) : input.count(row);
    for (int i = first; i < first + Math.min(count, maxSteps); i++) {
      column.addRow(stepped ? input.start(i) : i, stepped ? input.end(i) : i + 1);
    }
    return count <= maxSteps;
  }

  private boolean split(Column input, int row) {
    Values text = input.values();
    int room = maxSteps;
    for (int i = input.start(row); i < input.end(row); i++) {
      int to = text.end(i);
      for (int from = text.start(i); from <= to && text.length(i) > 0; room--) {
        if (room == 0) {
          return false;
        }
        int found = delimiters.find(from, to);
        column.values().addRange(from, found);
        column.endRow();
        from = delimiters.skip(found, to);
      }
    }
    return true;
  }
}
