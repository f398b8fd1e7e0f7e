package io.featuregen.spark.exec;

import static java.util.Collections.emptyList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.column.ValueVector;
import io.featuregen.core.exec.EncodedVector;
import io.featuregen.spark.catalyst.OutputRows;
import io.featuregen.spark.task.BatchColumn;
import io.featuregen.spark.task.PullIterator;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/**
 * A batch of a task's output rows, with their reserves and features. It is valid until the next
 * batch is fetched.
 */
public final class OutputBatch {
  private final List<BatchColumn> reserves;
  private final int from;
  private final int rows;
  private final List<EncodedVector> features;
  private final OutputRows view;

  /** Creates a batch. {@code view} presents the flattened {@code features} as Spark rows. */
  OutputBatch(
      List<BatchColumn> reserves,
      int from,
      int rows,
      List<EncodedVector> features,
      OutputRows view) {
    this.reserves = reserves;
    this.from = from;
    this.rows = rows;
    this.features = features;
    this.view = view;
  }

  /** A batch of nothing but reserves. */
  public static OutputBatch withoutFeatures(List<BatchColumn> reserves, int rows) {
    return new OutputBatch(reserves, 0, rows, emptyList(), viewOf(reserves.size(), emptyList()));
  }

  static OutputRows viewOf(int reserves, List<EncodedVector> features) {
    return new OutputRows(
        reserves, features.stream().map(feature -> feature.flatten(0)).collect(toList()));
  }

  public int rows() {
    return rows;
  }

  /** The feature columns, in output order. */
  public List<EncodedVector> features() {
    return features;
  }

  /** A cell of a reserve, in Spark's internal form. */
  public @Nullable Object reserve(int index, int row) {
    return reserves.get(index).get(from + row);
  }

  /** A cell of a reserve as its reader had it, before any conversion. */
  public @Nullable Object originalReserve(int index, int row) {
    return reserves.get(index).original(from + row);
  }

  /**
   * Returns a reserve of single values as a vector, which is loaded into the writer's {@code into}.
   * The vector is dictionary-encoded if the reader's column is.
   */
  public EncodedVector loadReserve(int index, ReserveVector into) {
    into.viewOf(reserves.get(index), from, rows);
    return into.vector();
  }

  /** Returns a view of the rows from {@code start} up to, but not including, {@code end}. */
  public OutputBatch slice(int start, int end) {
    if (start == 0 && end == rows) {
      return this;
    }
    List<EncodedVector> parts = new ArrayList<>();
    for (EncodedVector feature : features) {
      ValueVector part = new ValueVector(feature.entries().type());
      part.viewOfRange(feature.flatten(rows), start, end);
      parts.add(new EncodedVector(part));
    }
    return new OutputBatch(
        reserves, from + start, end - start, parts, viewOf(reserves.size(), parts));
  }

  /** Returns the batch as Spark rows. Each row is valid until the next is fetched. */
  public Iterator<InternalRow> rowIterator() {
    features.forEach(feature -> feature.flatten(rows));
    return PullIterator.map(
        IntStream.range(0, rows).iterator(), row -> view.row(reserves, from + row, row));
  }
}
