package io.featuregen.core.column;

import io.featuregen.core.annotation.Internal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A batch of one input column or feature. If its type is stepped, the rows of {@link #column} are
 * steps, and {@link #steps} groups them into rows.
 */
@Internal
public final class Field {
  private final FieldType type;
  private Column column = new Column();
  private Steps steps = new Steps();

  public Field(FieldType type) {
    this.type = type;
  }

  public FieldType type() {
    return type;
  }

  public Column column() {
    return column;
  }

  public Steps steps() {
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

  /** Empties the field for loading. */
  public void reset() {
    column.reset(type.valueType());
    if (type.isMap()) {
      column.pairWith(type.pairedType());
    }
    steps.reset();
  }

  /** Ends a row of a stepped field. */
  public void endSequence() {
    steps.endRow(column.rows());
  }

  /** Makes the field show buffers that belong to someone else. */
  public void show(Column newColumn, Steps newSteps) {
    column = newColumn;
    steps = newSteps;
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
