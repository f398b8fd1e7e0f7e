package io.featuregen.core.plan;

import static java.util.Objects.requireNonNull;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.PlainLists;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.column.VectorType;
import java.io.Serializable;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The SQL type of a column that features can read. It converts plain Java cells to that type. */
public final class SqlType implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final String SCALAR = "(\\w+(?:\\([\\d,]+\\))?)";
  private static final Pattern ARRAY = Pattern.compile("array<(.*)>");
  private static final Pattern MAP = Pattern.compile("map<" + SCALAR + "," + SCALAR + ">");

  private final String name;
  private final VectorType type;
  private final SqlScalar values;
  private final SqlScalar mapValues;

  private SqlType(String name, VectorType type, SqlScalar values, SqlScalar mapValues) {
    this.name = name;
    this.type = type;
    this.values = values;
    this.mapValues = mapValues;
  }

  /** Parses a SQL type, or returns null if it is not a type that features can read. */
  public static @Nullable SqlType parse(String text) {
    String name = text.toLowerCase(Locale.ROOT).trim().replaceAll("\\s*([<>(),])\\s*", "$1");
    Matcher array = ARRAY.matcher(name);
    SqlType step = parseStep(array.matches() ? array.group(1) : name);
    if (step == null || !array.matches()) {
      return step;
    }
    return new SqlType(name, step.type.stepped(), step.values, step.mapValues);
  }

  /** The widest type that a vector of this type holds. */
  public static SqlType of(VectorType type) {
    SqlScalar values = SqlScalar.of(type.valueType());
    return new SqlType(
        type.sql(), type, values, type.isMap() ? SqlScalar.of(type.mapValueType()) : values);
  }

  private static @Nullable SqlType parseStep(String name) {
    Matcher map = MAP.matcher(name);
    if (map.matches()) {
      SqlScalar keys = SqlScalar.named(map.group(1));
      SqlScalar values = SqlScalar.named(map.group(2));
      return keys == null || values == null
          ? null
          : new SqlType(name, VectorType.map(keys.valueType, values.valueType), keys, values);
    }
    Matcher list = ARRAY.matcher(name);
    SqlScalar values = SqlScalar.named(list.matches() ? list.group(1) : name);
    if (values == null) {
      return null;
    }
    return new SqlType(
        name,
        list.matches() ? VectorType.list(values.valueType) : VectorType.scalar(values.valueType),
        values,
        values);
  }

  public VectorType vectorType() {
    return type;
  }

  /**
   * Adds a cell as the next row of a vector of this type.
   *
   * @return false if a part of the cell does not fit the type. That part is left out.
   */
  public boolean addRow(@Nullable Object cell, ValueVector into) {
    if (!type.isStepped()) {
      return addStep(cell, into.column());
    }
    boolean fits = PlainLists.isList(cell) || PlainLists.isAbsent(cell);
    for (Object step : PlainLists.elements(cell)) {
      fits &= addStep(step, into.column());
    }
    into.endSequence();
    return fits;
  }

  /** The type in lower case and without spaces, as Spark writes it. */
  @Override
  public String toString() {
    return name;
  }

  private boolean addStep(@Nullable Object step, ColumnBuffer column) {
    boolean fits = true;
    if (step != null && !PlainLists.isAbsent(step)) {
      if (type.isSingle()) {
        fits = addValue(step, column);
      } else if (type.isMap()) {
        fits = step instanceof Map && addEntries((Map<?, ?>) step, column);
      } else {
        fits = PlainLists.isList(step);
        for (Object element : PlainLists.elements(step)) {
          fits &= addValue(element, column);
        }
      }
    }
    if (!fits) {
      column.discardPending();
    }
    column.endRow();
    return fits;
  }

  private boolean addValue(@Nullable Object value, ColumnBuffer column) {
    return values.isMissing(value) || values.add(requireNonNull(value), column.values());
  }

  private boolean addEntries(Map<?, ?> map, ColumnBuffer column) {
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      Object key = entry.getKey();
      Object value = entry.getValue();
      if (!values.isMissing(key)
          && !mapValues.isMissing(value)
          && !(values.add(key, column.values()) && mapValues.add(value, column.mapValues()))) {
        return false;
      }
    }
    return true;
  }
}
