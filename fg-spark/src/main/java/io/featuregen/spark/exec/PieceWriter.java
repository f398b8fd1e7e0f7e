package io.featuregen.spark.exec;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.exec.EncodedVector;
import io.featuregen.core.hash.ValueKeys;
import io.featuregen.core.text.NumberText;
import io.featuregen.spark.catalyst.Datasets;
import io.featuregen.spark.catalyst.PlainValues;
import io.featuregen.spark.catalyst.RowBytes;
import io.featuregen.spark.task.PullIterator;
import java.io.IOException;
import java.util.Arrays;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Cuts the output of a task into pieces, each of adjacent rows of one group, and ends with the
 * task's counts. A piece holds each feature's cells, and then each row's reserves and hash. A cell
 * is written as 0 if it repeats the previous cell. Otherwise it is written as its number of steps
 * plus one, followed by each step's values.
 */
final class PieceWriter extends PullIterator<Tuple2<PieceKey, byte[]>> {
  private final TaskOutput task;
  private final DataType keyType;
  private final long seed;
  private final RowBytes reserveBytes;
  private final @Nullable Object[] reserves;
  private final PieceBytes out = new PieceBytes(new byte[1 << 16]);
  private @Nullable OutputBatch batch;
  private int next;
  private boolean ended;

  PieceWriter(TaskOutput task, StructType reserveSchema, DataType keyType, long seed) {
    this.task = task;
    this.keyType = keyType;
    this.seed = seed;
    reserveBytes = new RowBytes(reserveSchema);
    reserves = new Object[reserveSchema.size()];
  }

  @Override
  protected @Nullable Tuple2<PieceKey, byte[]> pull() throws IOException {
    if (ended) {
      return null;
    }
    if (batch == null || next == batch.rows()) {
      ended = !task.batches().hasNext();
      if (ended) {
        return new Tuple2<>(PieceKey.ofCounts(task.partition()), TaskResults.pack(task.counts()));
      }
      batch = task.batches().next();
      next = 0;
    }
    int from = next;
    String group = groupOf(batch, next++);
    while (next < batch.rows() && groupOf(batch, next).equals(group)) {
      next++;
    }
    long[] hashes = write(batch, from, next);
    return new Tuple2<>(
        PieceKey.ofRows(group, seed, hashes.length, Arrays.stream(hashes).sum()), out.take());
  }

  /**
   * Returns a row's group key as text, which does not depend on the input's format. Rows without a
   * key form one group.
   */
  private String groupOf(OutputBatch rows, int row) {
    Object key = PlainValues.of(rows.reserve(reserves.length, row), keyType);
    return key == null ? "" : "=" + NumberText.of(key);
  }

  /** Writes a range of rows as one piece, and returns the hash of each row. */
  private long[] write(OutputBatch rows, int from, int to) {
    long[] hashes = new long[to - from];
    Arrays.fill(hashes, seed);
    for (EncodedVector feature : rows.features()) {
      writeCells(feature, from, hashes);
    }
    for (int row = from; row < to; row++) {
      for (int i = 0; i < reserves.length; i++) {
        reserves[i] = rows.reserve(i, row);
      }
      byte[] bytes = reserveBytes.of(Datasets.row(reserves));
      int start = out.position();
      out.putBytes(bytes, 0, bytes.length);
      hashes[row - from] = ValueKeys.scramble(hashes[row - from] + out.hashFrom(start));
      out.putNumber(hashes[row - from]);
    }
    return hashes;
  }

  private void writeCells(EncodedVector feature, int from, long[] hashes) {
    int[] ids = feature.ids();
    long cellHash = 0;
    for (int i = 0; i < hashes.length; i++) {
      if (i > 0 && ids != null && ids[from + i] == ids[from + i - 1]) {
        out.putNumber(0);
      } else {
        int start = out.position();
        writeCell(feature.entries(), ids == null ? from + i : ids[from + i]);
        cellHash = out.hashFrom(start);
      }
      hashes[i] = ValueKeys.scramble(hashes[i] + cellHash);
    }
  }

  private void writeCell(ValueVector entries, int entry) {
    ColumnBuffer column = entries.column();
    int end = entries.endElement(entry);
    out.putNumber(end - entries.firstElement(entry) + 1L);
    for (int step = entries.firstElement(entry); step < end; step++) {
      out.putNumber(column.count(step));
      out.putValues(column.values(), column.start(step), column.end(step));
      if (entries.type().isMap()) {
        out.putValues(column.mapValues(), column.start(step), column.end(step));
      }
    }
  }
}
