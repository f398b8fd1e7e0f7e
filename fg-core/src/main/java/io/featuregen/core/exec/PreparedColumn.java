package io.featuregen.core.exec;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ListOffsets;
import io.featuregen.core.kernel.EngineBatch;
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
 * An input at one stage of its preparation, such as split or converted. These nodes form a tree
 * under each column, feature and constant. A node holds a row for each entry of its encoding, and
 * is recomputed only when the entries change, however many features read it.
 */
final class PreparedColumn implements EngineBatch {
  /** About how much memory a node takes for each value that it has split or converted. */
  private static final int BYTES_PER_VALUE = 24;

  private final RowRange range;
  private final EncodedVector root;

  /** Brings the root up to date. */
  private final Runnable load;

  private final @Nullable PreparedColumn parent;
  private final Consumer<PreparedColumn> compute;
  private final Map<Object, PreparedColumn> children = new HashMap<>();
  private long refreshedFor;
  private long version = -1;

  ColumnBuffer column = new ColumnBuffer();

  /** Groups the rows of {@link #column} into sequences, if they are steps. */
  ListOffsets steps = new ListOffsets();

  /** The rows that had more steps than the sequence keeps. */
  BitSet truncated = new BitSet();

  final List<RejectedValue> errors = new ArrayList<>();

  private PreparedColumn(
      RowRange range,
      EncodedVector root,
      Runnable load,
      @Nullable PreparedColumn parent,
      Consumer<PreparedColumn> compute) {
    this.range = range;
    this.root = root;
    this.load = load;
    this.parent = parent;
    this.compute = compute;
  }

  /** Returns a root node over {@code vector}, which {@code load} brings up to date. */
  static PreparedColumn of(RowRange range, EncodedVector vector, Runnable load) {
    return new PreparedColumn(
        range,
        vector,
        load,
        null,
        node -> {
          node.column = vector.entries().column();
          node.steps = vector.entries().steps();
        });
  }

  /**
   * Returns a child node, which starts as a copy of this node and then has {@code change} applied.
   * Calls with equal keys return the same child.
   */
  PreparedColumn derive(Object key, Supplier<Consumer<PreparedColumn>> change) {
    return children.computeIfAbsent(
        key, absent -> new PreparedColumn(range, root, load, this, change.get()));
  }

  PreparedColumn through(Object key, Supplier<Stage> stages) {
    return derive(
        key,
        () -> {
          Stage stage = stages.get();
          return node -> node.column = stage.apply(node.column, node);
        });
  }

  /** Returns a node outside the tree, whose fields the caller sets. */
  PreparedColumn detached() {
    return new PreparedColumn(range, root, load, null, node -> {});
  }

  Encoding encoding() {
    return root.encoding();
  }

  /** A number that grows whenever this node's rows change. */
  long version() {
    return version;
  }

  void refresh() {
    if (refreshedFor == range.number) {
      return;
    }
    if (parent == null) {
      load.run();
    } else {
      parent.refresh();
    }
    if (version != root.version()) {
      recompute();
    }
    if (parent != null
        && !column.values().equals(parent.column.values())
        && encoding().outlivesBatch()) {
      range.dictionaryBytes += (long) column.values().size() * BYTES_PER_VALUE;
    }
    refreshedFor = range.number;
  }

  private void recompute() {
    errors.clear();
    if (parent != null) {
      column = parent.column;
      steps = parent.steps;
      truncated = parent.truncated;
      if (!parent.errors.isEmpty()) {
        errors.addAll(parent.errors);
      }
    }
    compute.accept(this);
    version = root.version();
  }

  @Override
  public int rows() {
    return column.rows();
  }

  @Override
  public ColumnBuffer input(int index) {
    return column;
  }

  @Override
  public void reject(int row, String value, String reason) {
    errors.add(new RejectedValue(row, value, reason));
  }
}
