package io.featuregen.core.plain;

import static java.util.Collections.emptyMap;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.column.Values;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.error.FgException;
import io.featuregen.core.exec.ColumnLoader;
import io.featuregen.core.plan.InputColumn;
import io.featuregen.core.plan.Plan;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.NumberText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Columns of plain Java values as a source of rows. A column of length 1 is repeated. */
public final class PlainRows {
  private final Map<String, ? extends List<?>> columns;
  private final int rows;

  public PlainRows(Map<String, ? extends List<?>> columns) {
    this.columns = columns;
    int longest = columns.values().stream().mapToInt(List::size).max().orElse(0);
    boolean noRows = longest == 1 && columns.values().stream().anyMatch(List::isEmpty);
    this.rows = noRows ? 0 : longest;
    columns.forEach(
        (name, values) -> {
          if (values.size() != rows && values.size() != 1) {
            throw new FgException(
                "Input "
                    + Messages.quote(name)
                    + " has "
                    + values.size()
                    + " rows, but another has "
                    + rows
                    + ".");
          }
        });
  }

  public int rows() {
    return rows;
  }

  /** The columns, with the narrowest types that hold all their values. */
  public List<InputColumn> schema() {
    return schema(emptyMap());
  }

  /** The same, with the types to assume where all values are null. */
  public List<InputColumn> schema(Map<String, ValueType> nullTypes) {
    List<InputColumn> schema = new ArrayList<>();
    columns.forEach(
        (name, values) -> {
          ValueType type = nullTypes.get(name);
          schema.add(
              type != null && values.stream().allMatch(Objects::isNull)
                  ? new InputColumn(name, type.sql(), VectorType.scalar(type))
                  : PlainTypes.infer(name, values));
        });
    return schema;
  }

  public ColumnLoader sourceFor(Plan plan) {
    List<Object[]> bound =
        plan.columns().stream()
            .map(column -> requireNonNull(columns.get(column.name())).toArray())
            .collect(toList());
    return (column, from, to, into) -> {
      Object[] values = bound.get(column);
      for (int row = from; row < to; row++) {
        addRow(values[values.length == 1 ? 0 : row], into);
      }
    };
  }

  private static void addRow(@Nullable Object value, ValueVector field) {
    if (!field.type().isStepped()) {
      addUnit(value, field.column());
      return;
    }
    PlainTypes.elements(value).forEach(step -> addUnit(step, field.column()));
    field.endSequence();
  }

  private static void addUnit(@Nullable Object value, Column column) {
    if (value instanceof Map) {
      for (Map.Entry<?, ?> entry : ((Map<?, ?>) value).entrySet()) {
        if (entry.getKey() != null && entry.getValue() != null) {
          add(entry.getKey(), column.values());
          add(entry.getValue(), column.paired());
        }
      }
    } else if (PlainTypes.isList(value)) {
      PlainTypes.elements(value).stream()
          .filter(Objects::nonNull)
          .forEach(element -> add(element, column.values()));
    } else if (!PlainTypes.isAbsent(value)) {
      add(requireNonNull(value), column.values());
    }
    column.endRow();
  }

  private static void add(Object value, Values values) {
    if (values.type() == ValueType.STRING) {
      values.addString(NumberText.of(value));
      return;
    }
    Number number =
        value instanceof Boolean ? Integer.valueOf((Boolean) value ? 1 : 0) : (Number) value;
    if (values.type().isInteger()) {
      values.addLong(number.longValue());
    } else {
      values.addDouble(number.doubleValue());
    }
  }
}
