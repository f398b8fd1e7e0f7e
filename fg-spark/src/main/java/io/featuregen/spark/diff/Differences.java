package io.featuregen.spark.diff;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The differences that a comparison of two tables has found. The object's size does not grow with
 * the number of rows.
 */
public final class Differences implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * A count of cases, with a few examples. The examples are the cases that sort first, so they do
   * not depend on the partitioning.
   */
  public static final class Cases implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int EXAMPLES = 3;

    private final TreeSet<String> examples = new TreeSet<>();
    private long count;

    public long count() {
      return count;
    }

    public List<String> examples() {
      return new ArrayList<>(examples);
    }

    void add(String example) {
      count++;
      keep(example);
    }

    void merge(Cases other) {
      count += other.count;
      other.examples.forEach(this::keep);
    }

    private void keep(String example) {
      examples.add(example);
      if (examples.size() > EXAMPLES) {
        examples.pollLast();
      }
    }
  }

  long comparedRows;
  final TreeMap<String, Cases> cells = new TreeMap<>();
  final Cases onlyFirst = new Cases();
  final Cases onlySecond = new Cases();
  final Cases repeatedKeys = new Cases();

  public long comparedRows() {
    return comparedRows;
  }

  /** Returns the cells that differ, by column name. Columns without differences are absent. */
  public Map<String, Cases> cells() {
    return cells;
  }

  public Cases rowsOnlyInFirst() {
    return onlyFirst;
  }

  public Cases rowsOnlyInSecond() {
    return onlySecond;
  }

  public Cases repeatedKeys() {
    return repeatedKeys;
  }

  Cases cellsOf(String column) {
    return cells.computeIfAbsent(column, absent -> new Cases());
  }

  Differences merge(Differences other) {
    comparedRows += other.comparedRows;
    other.cells.forEach((column, cases) -> cellsOf(column).merge(cases));
    onlyFirst.merge(other.onlyFirst);
    onlySecond.merge(other.onlySecond);
    repeatedKeys.merge(other.repeatedKeys);
    return this;
  }
}
