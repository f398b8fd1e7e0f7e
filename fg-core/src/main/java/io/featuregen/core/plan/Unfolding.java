package io.featuregen.core.plan;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.Field;
import io.featuregen.core.column.Steps;
import io.featuregen.core.graph.Feature;
import io.featuregen.core.graph.Source;
import io.featuregen.core.operator.Definition;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.StringJoiner;

/**
 * Makes a sequence look like a plain batch, for every operator alike: steps become rows, and shared
 * inputs are repeated by reference. Afterwards it folds the result back.
 */
final class Unfolding {
  private static final int UNEQUAL = -1;

  private final List<Source> sources;
  private final View[] views;
  private final boolean[] perStep;
  private final Definition.Stepping stepping;
  private final Units units;
  private final Column[] repeated;
  private final BitSet truncated = new BitSet();
  private final Column kept = new Column();
  private final Steps keptSteps = new Steps();

  Unfolding(Feature feature, View[] views, Units units) {
    this.sources = feature.sources();
    this.views = views;
    this.stepping = feature.definition().stepping();
    this.units = units;
    this.perStep = new boolean[views.length];
    this.repeated = new Column[views.length];
    for (int i = 0; i < views.length; i++) {
      perStep[i] = sources.get(i).isPerStep();
      repeated[i] = new Column();
    }
  }

  void unfold(int rows) {
    int total = 0;
    for (int row = 0; row < rows; row++) {
      int count = stepCount(row);
      if (count == UNEQUAL) {
        noteUnequal(row);
      }
      if (count <= 0 && stepping != Definition.Stepping.FINISHED) {
        // An empty sequence is one step that holds the default.
        units.blank.set(total);
        count = 1;
      }
      total += count;
      units.steps.endRow(total);
    }
    truncated.clear();
    for (int i = 0; i < views.length; i++) {
      units.inputs[i] = align(i, rows);
      truncated.or(views[i].truncated);
      for (int fault = 0; fault < views[i].faults.size(); fault++) {
        adopt(i, views[i].faults.get(fault));
      }
    }
  }

  /** How many rows of the last batch lost steps to {@code sequence_length}. */
  int truncatedRows() {
    return truncated.cardinality();
  }

  /** Shows the result in {@code field}. A row whose steps are all dropped keeps its first. */
  void fold(Column result, Field field) {
    if (units.dropped.isEmpty()) {
      field.show(result, units.steps);
      return;
    }
    kept.resetToView(result);
    keptSteps.reset();
    for (int row = 0; row < units.steps.rows(); row++) {
      int first = units.steps.start(row);
      boolean noneLeft = units.dropped.nextClearBit(first) >= units.steps.end(row);
      for (int step = first; step < units.steps.end(row); step++) {
        if (!units.dropped.get(step) || (noneLeft && step == first)) {
          kept.addRow(result.start(step), result.end(step));
        }
      }
      keptSteps.endRow(kept.rows());
    }
    field.show(kept, keptSteps);
  }

  private int stepCount(int row) {
    int least = Integer.MAX_VALUE;
    int most = 0;
    for (int i = 0; i < views.length; i++) {
      if (perStep[i]) {
        int count = views[i].steps.count(row);
        most = Math.max(most, count);
        least =
            count == 1 && stepping == Definition.Stepping.BROADCAST
                ? least
                : Math.min(least, count);
      }
    }
    return least == 0 ? 0 : least < most ? UNEQUAL : most;
  }

  private Column align(int input, int rows) {
    View view = views[input];
    if (perStep[input] && view.steps.sameAs(units.steps)) {
      return view.column;
    }
    Column column = repeated[input];
    column.resetToView(view.column);
    for (int row = 0; row < rows; row++) {
      int first = perStep[input] ? view.steps.start(row) : row;
      int available = perStep[input] ? view.steps.count(row) : 1;
      for (int step = 0; step < units.steps.count(row); step++) {
        if (available == 0) {
          column.addRow(0, 0);
        } else {
          int unit = first + Math.min(step, available - 1);
          column.addRow(view.column.start(unit), view.column.end(unit));
        }
      }
    }
    return column;
  }

  /** A bad step spoils that step; a bad value that all steps share spoils them all. */
  private void adopt(int input, Fault fault) {
    Steps own = views[input].steps;
    int row = perStep[input] ? own.rowOf(fault.unit) : fault.unit;
    if (perStep[input] && own.count(row) == units.steps.count(row)) {
      units.blank.set(units.steps.start(row) + fault.unit - own.start(row));
    } else {
      units.blank.set(units.steps.start(row), units.steps.end(row));
    }
    units.note(row, sources.subList(input, input + 1), fault);
  }

  private void noteUnequal(int row) {
    List<Source> origins = new ArrayList<>();
    StringJoiner counts = new StringJoiner(" and ");
    for (int i = 0; i < views.length; i++) {
      if (perStep[i]) {
        origins.add(sources.get(i));
        counts.add(Integer.toString(views[i].steps.count(row)));
      }
    }
    units.note(row, origins, new Fault(row, counts + " steps", "are sequences of unequal length"));
  }
}
