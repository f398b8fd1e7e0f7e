package io.featuregen.spark.catalyst;

import static java.util.stream.Collectors.toList;

import io.featuregen.spark.task.BatchColumn;
import io.featuregen.spark.task.InputBatch;
import io.featuregen.spark.task.PullIterator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarArray;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** Turns Spark's column batches and rows into ours. */
public final class SparkBatches {
  private static final long GATHERED_BYTES = 8L << 20;

  private final CellCopier[] copiers;

  public SparkBatches(StructType schema) {
    copiers =
        Arrays.stream(schema.fields())
            .map(field -> new CellCopier(field.dataType()))
            .toArray(CellCopier[]::new);
  }

  /**
   * Takes what a scan gives: column batches, or else rows, of which it gathers up to {@code
   * batchRows}.
   */
  public Iterator<InputBatch> of(Iterator<?> source, int batchRows) {
    return new PullIterator<InputBatch>() {
      @Override
      protected @Nullable InputBatch pull() {
        if (!source.hasNext()) {
          return null;
        }
        Object next = source.next();
        return next instanceof ColumnarBatch
            ? of((ColumnarBatch) next)
            : gather((InternalRow) next, source, batchRows);
      }
    };
  }

  private InputBatch of(ColumnarBatch batch) {
    List<BatchColumn> columns = new ArrayList<>();
    for (int i = 0; i < copiers.length; i++) {
      ColumnarArray cells = new ColumnarArray(batch.column(i), 0, batch.numRows());
      columns.add(copiers[i].column(row -> cells, row -> row));
    }
    return new InputBatch(batch.numRows(), columns);
  }

  private InputBatch gather(InternalRow first, Iterator<?> rest, int batchRows) {
    List<InternalRow> rows = new ArrayList<>();
    long bytes = 0;
    for (InternalRow row = first; ; row = (InternalRow) rest.next()) {
      rows.add(row.copy());
      bytes += row instanceof UnsafeRow ? ((UnsafeRow) row).getSizeInBytes() : 0;
      if (rows.size() == batchRows || bytes >= GATHERED_BYTES || !rest.hasNext()) {
        break;
      }
    }
    return new InputBatch(
        rows.size(),
        IntStream.range(0, copiers.length)
            .mapToObj(i -> copiers[i].column(rows::get, row -> i))
            .collect(toList()));
  }
}
