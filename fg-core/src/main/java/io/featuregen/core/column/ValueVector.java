package io.featuregen.core.column;

import io.featuregen.core.annotation.Internal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A batch of one input column or feature. If its type is stepped, the rows of {@link #column} are
 * steps, and {@link #steps} groups them into rows.
 */
@Internal
public final class ValueVector {
  private final VectorType type;
  private final Column ownColumn;
  private final ListOffsets ownSteps = new ListOffsets();
  private @Nullable ValueVector scratch;
  private Column column;
  private ListOffsets steps = ownSteps;

  public ValueVector(VectorType type) {
    this(type, BufferLimits.ENGINE);
  }

  private ValueVector(VectorType type, BufferLimits limits) {
    this.type = type;
    this.ownColumn = new Column(limits);
    this.column = ownColumn;
  }

  /** An empty vector for a reader, which only the heap limits. */
  public static ValueVector unbounded(VectorType type) {
    ValueVector vector = new ValueVector(type, BufferLimits.READER);
    vector.reset();
    return vector;
  }

  /**
   * An empty vector of the same type, for a loader that works in two steps. It is the same on each
   * call.
   */
  public ValueVector scratch() {
    if (scratch == null) {
      scratch = unbounded(type);
    }
    scratch.reset();
    return scratch;
  }

  public int rows() {
    return type.isStepped() ? steps.rows() : column.rows();
  }

  public VectorType type() {
    return type;
  }

  public Column column() {
    return column;
  }

  public ListOffsets steps() {
    return steps;
  }

  /** The first row of {@link #column} that belongs to a row, stepped or not. */
  public int firstUnit(int row) {
    return type.isStepped() ? steps.start(row) : row;
  }

  /** The row of {@link #column} after the last that belongs to a row. */
  public int endUnit(int row) {
    return type.isStepped() ? steps.end(row) : row + 1;
  }

  /** Empties the vector for loading. */
  public void reset() {
    useOwnBuffers();
    column.reset(type.valueType());
    if (type.isMap()) {
      column.withMapValues(type.mapValueType());
    }
    steps.reset();
  }

  /** Ends a row of a stepped vector. */
  public void endSequence() {
    steps.endRow(column.rows());
  }

  /** Makes the vector show buffers that belong to someone else. */
  public void show(Column newColumn, ListOffsets newSteps) {
    column = newColumn;
    steps = newSteps;
  }

  /** Shows some rows of {@code source}. Their text is borrowed. */
  public void showRange(ValueVector source, int from, int to) {
    if (from == 0 && to == source.rows()) {
      show(source.column, source.steps);
      return;
    }
    resetToBorrow(source);
    for (int row = from; row < to; row++) {
      addRow(source, row);
    }
  }

  /** Shows the first {@code count} of these rows of {@code source}, over its very values. */
  public void showRows(ValueVector source, int[] rows, int count) {
    useOwnBuffers();
    column.resetToView(source.column);
    steps.reset();
    for (int i = 0; i < count; i++) {
      for (int unit = source.firstUnit(rows[i]); unit < source.endUnit(rows[i]); unit++) {
        column.addRow(source.column.start(unit), source.column.end(unit));
      }
      endRow();
    }
  }

  /** Empties the vector for rows of {@code source}, whose text is then added without a copy. */
  public void resetToBorrow(ValueVector source) {
    useOwnBuffers();
    column.resetToBorrow(source.column);
    steps.reset();
  }

  public void addRow(ValueVector source, int row) {
    for (int unit = source.firstUnit(row); unit < source.endUnit(row); unit++) {
      column.addAll(source.column, source.column.start(unit), source.column.end(unit));
      column.endRow();
    }
    endRow();
  }

  /**
   * Adds the rows of {@code source} that a range of an array names, after {@code shift} is taken
   * from each.
   */
  public void addRows(ValueVector source, int[] rows, int from, int to, int shift) {
    if (type.isStepped() || type.isMap() || !source.column.isFlat() || !column.isFlat()) {
      for (int i = from; i < to; i++) {
        addRow(source, rows[i] - shift);
      }
      return;
    }
    int[] indexes = new int[to - from];
    Arrays.setAll(indexes, i -> rows[from + i] - shift);
    column.values().addAll(source.column.values(), indexes, 0, indexes.length);
    column.endFlatRows();
  }

  /** Adds a row over the very values of the last one. */
  public void repeatLastRow() {
    int last = rows() - 1;
    for (int unit = firstUnit(last), end = endUnit(last); unit < end; unit++) {
      column.addRow(column.start(unit), column.end(unit));
    }
    endRow();
  }

  /** Adds copies of the first rows of {@code source}, whose buffers may then change. */
  public void addCopies(ValueVector source, int rows) {
    Column from = source.column;
    int next = column.values().size();
    source.forEachRange(
        0,
        rows,
        (start, end) -> {
          column.values().addCopies(from.values(), start, end);
          if (type.isMap() && start < end) {
            column.paired().addCopies(from.paired(), start, end);
          }
        });
    if (from.isFlat() && column.isFlat() && !type.isStepped()) {
      column.endFlatRows();
      return;
    }
    for (int row = 0; row < rows; row++) {
      for (int unit = source.firstUnit(row); unit < source.endUnit(row); unit++) {
        column.addRow(next, next + from.count(unit));
        next += from.count(unit);
      }
      endRow();
    }
  }

  /** Takes a range of a column's values. */
  public interface RangeConsumer {
    void accept(int from, int to);
  }

  /** Hands on the values of some rows in order, with adjacent ones together. */
  public void forEachRange(int fromRow, int toRow, RangeConsumer consumer) {
    int firstUnit = firstUnit(fromRow);
    int endUnit = firstUnit(toRow);
    if (firstUnit < endUnit && column.isDense()) {
      consumer.accept(column.start(firstUnit), column.end(endUnit - 1));
      return;
    }
    int from = 0;
    int to = 0;
    for (int unit = firstUnit; unit < endUnit; unit++) {
      if (column.start(unit) != to) {
        consumer.accept(from, to);
        from = column.start(unit);
      }
      to = column.end(unit);
    }
    consumer.accept(from, to);
  }

  /** Whether two rows hold the same values. */
  public boolean sameRows(int one, int other) {
    int units = endUnit(one) - firstUnit(one);
    boolean same = units == endUnit(other) - firstUnit(other);
    for (int i = 0; i < units && same; i++) {
      same = column.sameRows(firstUnit(one) + i, firstUnit(other) + i);
    }
    return same;
  }

  /** About how much memory a copy of some rows would take. */
  public long bytes(int from, int to) {
    int first = firstUnit(from);
    int end = firstUnit(to);
    return Math.max(column.valueCount(first, end), end - first) * Long.BYTES
        + column.textBytes(first, end);
  }

  private void endRow() {
    if (type.isStepped()) {
      endSequence();
    }
  }

  private void useOwnBuffers() {
    column = ownColumn;
    steps = ownSteps;
  }

  /** A row as plain Java: a boxed value or null, a list, a map, or a list of these. */
  public @Nullable Object plain(int row) {
    if (!type.isStepped()) {
      return plainUnit(row);
    }
    List<@Nullable Object> sequence = new ArrayList<>(steps.count(row));
    for (int step = steps.start(row); step < steps.end(row); step++) {
      sequence.add(plainUnit(step));
    }
    return sequence;
  }

  private @Nullable Object plainUnit(int unit) {
    if (type.isSingle()) {
      return column.isEmpty(unit) ? null : boxed(column.values(), column.start(unit));
    }
    if (type.isList()) {
      List<Object> list = new ArrayList<>(column.count(unit));
      for (int i = column.start(unit); i < column.end(unit); i++) {
        list.add(boxed(column.values(), i));
      }
      return list;
    }
    Map<Object, Object> map = new LinkedHashMap<>();
    for (int i = column.start(unit); i < column.end(unit); i++) {
      map.put(boxed(column.values(), i), boxed(column.paired(), i));
    }
    return map;
  }

  /** One value in the Java class that goes with its type. */
  public static Object boxed(Values values, int index) {
    switch (values.type()) {
      case STRING:
        return values.stringAt(index);
      case INT32:
        return (int) values.longAt(index);
      case INT64:
        return values.longAt(index);
      case FLOAT:
        return (float) values.doubleAt(index);
      case DOUBLE:
        return values.doubleAt(index);
    }
    throw new AssertionError(values.type());
  }
}
