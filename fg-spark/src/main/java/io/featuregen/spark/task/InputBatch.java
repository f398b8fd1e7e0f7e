package io.featuregen.spark.task;

import static java.util.stream.Collectors.toList;

import io.featuregen.core.column.ValueVector;
import io.featuregen.core.error.BadValueException;
import io.featuregen.core.exec.ColumnLoader;
import io.featuregen.core.exec.DictionaryIds;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A batch of input rows, held by column. A batch is valid until the next one is fetched. */
public final class InputBatch {
  private final int rows;
  private final List<BatchColumn> columns;
  private final NavigableMap<Integer, MalformedRow> malformed = new TreeMap<>();
  private IntFunction<byte @Nullable []> lines = row -> null;
  private int skippedRows;

  public InputBatch(int rows, List<BatchColumn> columns) {
    this.rows = rows;
    this.columns = columns;
  }

  /** Returns a batch with this batch's rows, errors and source lines, but with other columns. */
  public InputBatch withColumns(List<BatchColumn> newColumns) {
    InputBatch batch = new InputBatch(rows, newColumns);
    batch.malformed.putAll(malformed);
    batch.lines = lines;
    batch.skippedRows = skippedRows;
    return batch;
  }

  /**
   * Returns a batch of the rows that pass a test. Malformed rows are kept too, since they cannot be
   * tested.
   */
  public InputBatch filter(IntPredicate test) {
    int[] selected =
        IntStream.range(0, rows)
            .filter(row -> malformed.containsKey(row) || test.test(row))
            .toArray();
    int count = selected.length;
    if (count == rows) {
      return this;
    }
    InputBatch batch =
        new InputBatch(
            count, columns.stream().map(column -> column.select(selected)).collect(toList()));
    for (int row = 0; row < count && !malformed.isEmpty(); row++) {
      MalformedRow error = malformed.get(selected[row]);
      if (error != null) {
        batch.malformed.put(row, error);
      }
    }
    batch.lines = row -> lines.apply(selected[row]);
    batch.skippedRows = skippedRows;
    return batch;
  }

  public int rows() {
    return rows;
  }

  public List<BatchColumn> columns() {
    return columns;
  }

  public BatchColumn column(int index) {
    return columns.get(index);
  }

  /** The rows that could not be read, by index. Their cells mean nothing. */
  public NavigableMap<Integer, MalformedRow> malformed() {
    return Collections.unmodifiableNavigableMap(malformed);
  }

  /** Marks a row as malformed. Only the first error of each row is kept. */
  public void markMalformed(int row, MalformedRow error) {
    malformed.putIfAbsent(row, error);
  }

  /** Throws if any row is malformed. This is for callers that cannot set bad rows aside. */
  public void requireWellFormed() {
    if (!malformed.isEmpty()) {
      throw new BadValueException(malformed.firstEntry().getValue().reason());
    }
  }

  /** The line from which a row was read, in UTF-8, if the reader keeps it. */
  public byte @Nullable [] line(int row) {
    return lines.apply(row);
  }

  public void keepLines(IntFunction<byte @Nullable []> newLines) {
    lines = newLines;
  }

  /**
   * Returns how many lines the reader skipped for this batch because they held nothing but
   * separators.
   */
  public int skippedRows() {
    return skippedRows;
  }

  public void setSkippedRows(int count) {
    skippedRows = count;
  }

  /**
   * Returns a loader that feeds this batch to a plan. {@code indexes} has, for each input column of
   * the plan, its index in the batch.
   */
  public ColumnLoader loader(int[] indexes) {
    return new ColumnLoader() {
      @Override
      public void load(int column, int from, int to, ValueVector into) {
        column(indexes[column]).load(from, to, into);
      }

      @Override
      public @Nullable DictionaryIds dictionary(int column) {
        return column(indexes[column]).dictionary();
      }
    };
  }
}
