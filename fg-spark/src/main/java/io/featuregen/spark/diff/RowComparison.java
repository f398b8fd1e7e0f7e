package io.featuregen.spark.diff;

import io.featuregen.core.error.FgException;
import io.featuregen.core.plain.DebugText;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.NumberText;
import io.featuregen.spark.format.JsonValues;
import io.featuregen.spark.option.Options;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/** Compares the rows that share a key. Both sides have the same columns in the same order. */
final class RowComparison implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The rows of one key are held in memory, so a key must identify one row, or nearly so. */
  private static final int MAX_ROWS_PER_KEY = 1000;

  private final DiffSide first;
  private final DiffSide second;
  private final CellEquality equality;

  RowComparison(DiffSide first, DiffSide second, CellEquality equality) {
    this.first = first;
    this.second = second;
    this.equality = equality;
  }

  /**
   * Compares the rows that the two tables have for one key, and adds the differences to {@code
   * found}. If the key is repeated, equal rows are matched first, and the other rows in the order
   * of their text.
   */
  void compare(
      String key,
      Iterable<InternalRow> firstRows,
      Iterable<InternalRow> secondRows,
      Differences found) {
    List<List<?>> ones = plain(key, firstRows, first);
    List<List<?>> others = plain(key, secondRows, second);
    if (ones.size() > 1 || others.size() > 1) {
      found.repeatedKeys.add(key);
      ones.sort(Comparator.comparing(DebugText::of));
      others.sort(Comparator.comparing(DebugText::of));
      int before = ones.size();
      ones.removeIf(
          one ->
              others.stream()
                  .filter(
                      other ->
                          IntStream.range(0, one.size())
                              .allMatch(i -> equality.same(one.get(i), other.get(i))))
                  .findFirst()
                  .map(others::remove)
                  .orElse(false));
      found.comparedRows += before - ones.size();
    }
    for (int i = 0; i < Math.max(ones.size(), others.size()); i++) {
      if (i < ones.size() && i < others.size()) {
        compareCells(key, ones.get(i), others.get(i), found);
      } else {
        (i < ones.size() ? found.onlyFirst : found.onlySecond).add(key);
      }
    }
  }

  private void compareCells(String key, List<?> one, List<?> other, Differences found) {
    found.comparedRows++;
    for (int i = 0; i < one.size(); i++) {
      if (!equality.same(one.get(i), other.get(i))) {
        found
            .cellsOf(first.schema.fields()[i].name())
            .add(key + ": " + show(one.get(i)) + " vs " + show(other.get(i)));
      }
    }
  }

  static String show(@Nullable Object value) {
    if (value instanceof Number || value == null) {
      return value == null ? "null" : NumberText.of(value);
    }
    String quoted =
        Messages.quote(JsonValues.text(value instanceof byte[] ? value : value.toString()));
    return value instanceof List || value instanceof Map
        ? quoted.substring(1, quoted.length() - 1)
        : quoted;
  }

  private static List<List<?>> plain(String key, Iterable<InternalRow> rows, DiffSide side) {
    List<List<?>> all = new ArrayList<>();
    for (InternalRow row : rows) {
      if (all.size() == MAX_ROWS_PER_KEY) {
        throw new FgException(
            "More than "
                + MAX_ROWS_PER_KEY
                + " rows have the key "
                + key
                + ". Add columns to "
                + Options.KEY
                + " until it names one row.");
      }
      all.add(side.cells(row));
    }
    return all;
  }
}
