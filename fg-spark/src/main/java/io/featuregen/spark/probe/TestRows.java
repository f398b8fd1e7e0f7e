package io.featuregen.spark.probe;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The rows for one call of pyfg. pyfg infers a column's type from its values, so all values of a
 * column have one type.
 */
final class TestRows {
  private final Map<String, List<@Nullable Object>> columns = new LinkedHashMap<>();
  private final List<@Nullable ValueRule> rules = new ArrayList<>();

  /**
   * Adds a row, which must have the same columns as every other row. {@code rule} is the rule that
   * the row was made to test, if any.
   */
  void add(Map<String, ?> row, @Nullable ValueRule rule) {
    row.forEach(
        (name, value) -> columns.computeIfAbsent(name, absent -> new ArrayList<>()).add(value));
    rules.add(rule);
  }

  int size() {
    return rules.size();
  }

  Map<String, List<@Nullable Object>> columns() {
    return columns;
  }

  Map<String, @Nullable Object> row(int index) {
    Map<String, @Nullable Object> row = new LinkedHashMap<>();
    columns.forEach((name, values) -> row.put(name, values.get(index)));
    return row;
  }

  @Nullable ValueRule rule(int index) {
    return rules.get(index);
  }

  TestRows select(List<Integer> indexes) {
    TestRows selected = new TestRows();
    indexes.forEach(index -> selected.add(row(index), rule(index)));
    return selected;
  }
}
