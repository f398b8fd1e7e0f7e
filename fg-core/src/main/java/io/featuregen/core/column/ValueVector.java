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
  private final ColumnBuffer ownColumn;
  private final ListOffsets ownSteps = new ListOffsets();
  private @Nullable ValueVector scratch;
  private ColumnBuffer column;
  private ListOffsets steps = ownSteps;

  public ValueVector(VectorType type) {
    this(type, BufferLimits.ENGINE);
  }

  private ValueVector(VectorType type, BufferLimits limits) {
    this.type = type;
    this.ownColumn = new ColumnBuffer(limits);
    this.column = ownColumn;
  }

  /** Returns an empty vector for a reader, whose size only the heap limits. */
  public static ValueVector unbounded(VectorType type) {
    ValueVector vector = new ValueVector(type, BufferLimits.READER);
    vector.reset();
    return vector;
  }

  /**
   * Returns an empty vector of this vector's type, for a loader that works in two passes. Each call
   * resets and returns the same object.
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

  public ColumnBuffer column() {
    return column;
  }

  public ListOffsets steps() {
    return steps;
  }

  /**
   * Returns the first element of a row, as a row index of {@link #column}. An element is a step if
   * the type is stepped, and otherwise the row itself.
   */
  public int firstElement(int row) {
    return type.isStepped() ? steps.start(row) : row;
  }

  /** Returns the index after the last element of a row, as a row index of {@link #column}. */
  public int endElement(int row) {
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

  /** Makes this vector a view of buffers that it does not own. */
  public void viewOf(ColumnBuffer newColumn, ListOffsets newSteps) {
    column = newColumn;
    steps = newSteps;
  }

  /**
   * Makes this vector a view of a range of rows of {@code source}. Their text is borrowed, not
   * copied.
   */
  public void viewOfRange(ValueVector source, int from, int to) {
    if (from == 0 && to == source.rows()) {
      viewOf(source.column, source.steps);
      return;
    }
    resetToBorrow(source);
    for (int row = from; row < to; row++) {
      addRow(source, row);
    }
  }

  /**
   * Makes this vector a view of the rows of {@code source} that the first {@code count} entries of
   * {@code rows} name. No values are copied.
   */
  public void viewOfRows(ValueVector source, int[] rows, int count) {
    useOwnBuffers();
    column.resetToView(source.column);
    steps.reset();
    for (int i = 0; i < count; i++) {
      for (int element = source.firstElement(rows[i]);
          element < source.endElement(rows[i]);
          element++) {
        column.addRow(source.column.start(element), source.column.end(element));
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
    for (int element = source.firstElement(row); element < source.endElement(row); element++) {
      column.addAll(source.column, source.column.start(element), source.column.end(element));
      column.endRow();
    }
    endRow();
  }

  /**
   * Adds row {@code rows[i] - shift} of {@code source} for each {@code i} from {@code from} up to
   * {@code to}.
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

  /** Adds a row that shares the values of the last row, without copying them. */
  public void repeatLastRow() {
    int last = rows() - 1;
    for (int element = firstElement(last), end = endElement(last); element < end; element++) {
      column.addRow(column.start(element), column.end(element));
    }
    endRow();
  }

  /** Adds copies of the first rows of {@code source}, whose buffers may then change. */
  public void addCopies(ValueVector source, int rows) {
    ColumnBuffer from = source.column;
    int next = column.values().size();
    source.forEachRange(
        0,
        rows,
        (start, end) -> {
          column.values().addCopies(from.values(), start, end);
          if (type.isMap() && start < end) {
            column.mapValues().addCopies(from.mapValues(), start, end);
          }
        });
    if (from.isFlat() && column.isFlat() && !type.isStepped()) {
      column.endFlatRows();
      return;
    }
    for (int row = 0; row < rows; row++) {
      for (int element = source.firstElement(row); element < source.endElement(row); element++) {
        column.addRow(next, next + from.count(element));
        next += from.count(element);
      }
      endRow();
    }
  }

  /** Takes a range of a column's values. */
  public interface RangeConsumer {
    void accept(int from, int to);
  }

  /**
   * Passes the value ranges of a range of rows to {@code consumer} in order. Adjacent ranges are
   * merged into one.
   */
  public void forEachRange(int fromRow, int toRow, RangeConsumer consumer) {
    int firstElement = firstElement(fromRow);
    int endElement = firstElement(toRow);
    if (firstElement < endElement && column.isDense()) {
      consumer.accept(column.start(firstElement), column.end(endElement - 1));
      return;
    }
    int from = 0;
    int to = 0;
    for (int element = firstElement; element < endElement; element++) {
      if (column.start(element) != to) {
        consumer.accept(from, to);
        from = column.start(element);
      }
      to = column.end(element);
    }
    consumer.accept(from, to);
  }

  /** Whether two rows hold the same values. */
  public boolean sameRows(int one, int other) {
    int elements = endElement(one) - firstElement(one);
    boolean same = elements == endElement(other) - firstElement(other);
    for (int i = 0; i < elements && same; i++) {
      same = column.sameRows(firstElement(one) + i, firstElement(other) + i);
    }
    return same;
  }

  /** Estimates the bytes of memory that a copy of a range of rows would take. */
  public long bytes(int from, int to) {
    int first = firstElement(from);
    int end = firstElement(to);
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
      return plainElement(row);
    }
    List<@Nullable Object> sequence = new ArrayList<>(steps.count(row));
    for (int step = steps.start(row); step < steps.end(row); step++) {
      sequence.add(plainElement(step));
    }
    return sequence;
  }

  private @Nullable Object plainElement(int element) {
    if (type.isSingle()) {
      return column.isEmpty(element) ? null : boxed(column.values(), column.start(element));
    }
    if (type.isList()) {
      List<Object> list = new ArrayList<>(column.count(element));
      for (int i = column.start(element); i < column.end(element); i++) {
        list.add(boxed(column.values(), i));
      }
      return list;
    }
    Map<Object, Object> map = new LinkedHashMap<>();
    for (int i = column.start(element); i < column.end(element); i++) {
      map.put(boxed(column.values(), i), boxed(column.mapValues(), i));
    }
    return map;
  }

  /** One value in the Java class that goes with its type. */
  public static Object boxed(ValueBuffer values, int index) {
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
