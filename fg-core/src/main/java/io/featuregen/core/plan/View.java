package io.featuregen.core.plan;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.Field;
import io.featuregen.core.column.Steps;
import io.featuregen.core.plugin.Batch;
import io.featuregen.core.stage.Stage;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An input in one state of preparation. Views form a tree from each column, feature and constant,
 * and each is computed once a batch, however many features read it.
 */
final class View implements Batch {
  private final Slice slice;
  private final @Nullable View parent;
  private final Consumer<View> compute;
  private final Map<Object, View> children = new HashMap<>();
  private long computedFor;

  Column column = new Column();

  /** The steps of each row, where the rows of the column are steps. */
  Steps steps = new Steps();

  /** The rows that had more steps than the sequence keeps. */
  BitSet truncated = new BitSet();

  final List<Fault> faults = new ArrayList<>();

  private View(Slice slice, @Nullable View parent, Consumer<View> compute) {
    this.slice = slice;
    this.parent = parent;
    this.compute = compute;
  }

  /** A view of a field, which {@code fill} brings up to date. */
  static View of(Slice slice, Field field, Runnable fill) {
    return new View(
        slice,
        null,
        view -> {
          fill.run();
          view.column = field.column();
          view.steps = field.steps();
        });
  }

  /** The view that starts as a copy of this one and is then changed. Equal keys share a view. */
  View derive(Object key, Supplier<Consumer<View>> change) {
    return children.computeIfAbsent(key, absent -> new View(slice, this, change.get()));
  }

  View through(Object key, Supplier<Stage> stages) {
    return derive(
        key,
        () -> {
          Stage stage = stages.get();
          return view -> view.column = stage.apply(view.column, view);
        });
  }

  void refresh() {
    if (computedFor == slice.number) {
      return;
    }
    faults.clear();
    if (parent != null) {
      parent.refresh();
      column = parent.column;
      steps = parent.steps;
      truncated = parent.truncated;
      if (!parent.faults.isEmpty()) {
        faults.addAll(parent.faults);
      }
    }
    compute.accept(this);
    computedFor = slice.number;
  }

  @Override
  public int rows() {
    return column.rows();
  }

  @Override
  public Column input(int index) {
    return column;
  }

  @Override
  public void reject(int row, String value, String reason) {
    faults.add(new Fault(row, value, reason));
  }
}
