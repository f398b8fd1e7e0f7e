package io.featuregen.spark.exec;

import static java.util.Collections.emptyIterator;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.exec.DictionaryIds;
import io.featuregen.core.exec.EncodedVector;
import io.featuregen.spark.catalyst.OutputRows;
import io.featuregen.spark.catalyst.RowBytes;
import io.featuregen.spark.catalyst.SparkBatches;
import io.featuregen.spark.task.InputBatch;
import io.featuregen.spark.task.PullIterator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Joins the sorted pieces that {@link PieceWriter} has cut, and returns them as batches in which
 * each group's rows are sorted by their hashes.
 */
final class PieceReader extends PullIterator<OutputBatch> {
  private static final int BATCH_ROWS = 2048;
  private static final int BATCH_BYTES = 4 << 20;

  /** A group of more bytes than this stays together, but is sorted only part by part. */
  private static final int SORTED_BYTES = 16 << 20;

  private final Iterator<Tuple2<PieceKey, byte[]>> pieces;
  private final JobCounts counts;
  private final int reserveCount;
  private final SparkBatches reserveBatches;
  private final ValueVector[] cells;
  private final List<EncodedVector> features;
  private final OutputRows view;

  /**
   * For each feature, the index in {@link #cells} of each row's cell. The rows are first in the
   * order of arrival, and then in sorted order.
   */
  private final int[][] cellOfRow;

  private final List<SortedRow> rows = new ArrayList<>();
  private Iterator<InputBatch> reserves = emptyIterator();
  private int handedOn;
  private @Nullable Tuple2<PieceKey, byte[]> waiting;

  /** Creates a reader. The task counts that arrive among the pieces are added to {@code counts}. */
  PieceReader(
      Iterator<Tuple2<PieceKey, byte[]>> pieces,
      StructType reserveSchema,
      VectorType[] types,
      JobCounts counts) {
    this.pieces = pieces;
    this.counts = counts;
    reserveCount = reserveSchema.size();
    reserveBatches = new SparkBatches(reserveSchema);
    cells = Stream.of(types).map(ValueVector::unbounded).toArray(ValueVector[]::new);
    features =
        Stream.of(types)
            .map(type -> new EncodedVector(ValueVector.unbounded(type)))
            .collect(toList());
    view = OutputBatch.viewOf(reserveCount, features);
    cellOfRow = new int[types.length][0];
  }

  @Override
  protected @Nullable OutputBatch pull() {
    if (handedOn == rows.size() && !readGroups()) {
      return null;
    }
    InputBatch batch = reserves.next();
    for (int i = 0; i < cells.length; i++) {
      features
          .get(i)
          .viewOfDictionary(new DictionaryIds(cells[i], cellOfRow[i]), handedOn, batch.rows());
    }
    handedOn += batch.rows();
    return new OutputBatch(batch.columns(), 0, batch.rows(), features, view);
  }

  /** Reads whole groups until they fill a batch, and returns whether any rows were read. */
  private boolean readGroups() {
    rows.clear();
    handedOn = 0;
    Stream.of(cells).forEach(ValueVector::reset);
    features.forEach(feature -> feature.viewOfFlat(0));
    long bytes = 0;
    while (bytes < BATCH_BYTES && rows.size() < BATCH_ROWS && peek() != null) {
      bytes += readGroup();
    }
    int[] sorted = new int[rows.size()];
    int[] arrivals = rows.stream().mapToInt(row -> row.arrival).toArray();
    for (int[] ids : cellOfRow) {
      for (int row = 0; row < sorted.length; row++) {
        sorted[row] = ids[arrivals[row]];
      }
      System.arraycopy(sorted, 0, ids, 0, sorted.length);
    }
    reserves = reserveBatches.of(rows.stream().map(row -> row.reserves).iterator(), BATCH_ROWS);
    return !rows.isEmpty();
  }

  /** Reads and sorts the next group, and returns its size in bytes. */
  private long readGroup() {
    int first = rows.size();
    long bytes = 0;
    Tuple2<PieceKey, byte[]> piece = requireNonNull(peek());
    PieceKey group = piece._1();
    for (;
        piece != null && piece._1().hasSameGroup(group) && bytes < SORTED_BYTES;
        piece = peek()) {
      read(new PieceBytes(piece._2()), piece._1().rows);
      bytes += piece._2().length;
      waiting = null;
    }
    rows.subList(first, rows.size()).sort(Comparator.comparingLong(row -> row.hash));
    return bytes;
  }

  /**
   * Returns the next piece of rows without consuming it, or null at the end. Task counts on the way
   * are added up.
   */
  private @Nullable Tuple2<PieceKey, byte[]> peek() {
    while (waiting == null && pieces.hasNext()) {
      Tuple2<PieceKey, byte[]> next = pieces.next();
      if (next._1().isOfCounts()) {
        counts.add(TaskResults.unpack(next._2()));
      } else {
        waiting = next;
      }
    }
    return waiting;
  }

  private void read(PieceBytes piece, int count) {
    int first = rows.size();
    for (int i = 0; i < cells.length; i++) {
      if (cellOfRow[i].length < first + count) {
        cellOfRow[i] = Arrays.copyOf(cellOfRow[i], 2 * (first + count));
      }
      for (int row = first; row < first + count; row++) {
        int steps = (int) piece.getNumber() - 1;
        if (steps >= 0) {
          readCell(piece, steps, cells[i]);
        }
        cellOfRow[i][row] = cells[i].rows() - 1;
      }
    }
    for (int row = first; row < first + count; row++) {
      InternalRow copied = RowBytes.toRow(piece.getBytes(), reserveCount);
      rows.add(new SortedRow(row, copied, piece.getNumber()));
    }
  }

  private static void readCell(PieceBytes piece, int steps, ValueVector into) {
    ColumnBuffer column = into.column();
    for (int step = 0; step < steps; step++) {
      int count = (int) piece.getNumber();
      piece.getValues(count, column.values());
      if (into.type().isMap()) {
        piece.getValues(count, column.mapValues());
      }
      column.endRow();
    }
    if (into.type().isStepped()) {
      into.endSequence();
    }
  }

  private static final class SortedRow {
    final int arrival;
    final InternalRow reserves;
    final long hash;

    SortedRow(int arrival, InternalRow reserves, long hash) {
      this.arrival = arrival;
      this.reserves = reserves;
      this.hash = hash;
    }
  }
}
