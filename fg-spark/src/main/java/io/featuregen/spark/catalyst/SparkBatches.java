package io.featuregen.spark.catalyst;

import static java.util.stream.Collectors.toList;

import io.featuregen.core.exec.MemoryBudget;
import io.featuregen.spark.task.BatchColumn;
import io.featuregen.spark.task.InputBatch;
import io.featuregen.spark.task.PullIterator;
import io.featuregen.spark.task.RowBatchLimit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarArray;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** Turns Spark's column batches and rows into ours. */
public final class SparkBatches {
  private static final long GATHERED_BYTES = MemoryBudget.INPUT_BYTES / 2;

  private final StructType schema;
  private final CellCopier[] copiers;
  private final GatheredRows compact;

  public SparkBatches(StructType schema) {
    copiers =
        Arrays.stream(schema.fields())
            .map(field -> new CellCopier(field.dataType()))
            .toArray(CellCopier[]::new);
    this.schema = schema;
    compact =
        new GatheredRows(
            Arrays.stream(schema.fields()).map(StructField::dataType).collect(toList()));
  }

  /**
   * Turns the output of a Spark scan into input batches. Column batches are wrapped as they are,
   * and rows are gathered into batches of up to {@code batchRows}.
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

  /**
   * Gathers rows into one batch. {@link UnsafeRow}s are copied into one buffer, and rows of any
   * other class are copied one by one.
   */
  private InputBatch gather(InternalRow first, Iterator<?> rest, int batchRows) {
    List<InternalRow> others = new ArrayList<>();
    compact.reset();
    RowBatchLimit limit = new RowBatchLimit(batchRows, GATHERED_BYTES);
    for (InternalRow row = first; ; row = (InternalRow) rest.next()) {
      if (first instanceof UnsafeRow) {
        compact.add(
            row instanceof UnsafeRow
                ? (UnsafeRow) row
                : UnsafeProjection.create(schema).apply(row));
      } else {
        others.add(row.copy());
      }
      if (limit.isReached(compact.rows() + others.size(), compact.bytes()) || !rest.hasNext()) {
        break;
      }
    }
    return others.isEmpty()
        ? new InputBatch(compact.rows(), compact.columns())
        : new InputBatch(
            others.size(),
            IntStream.range(0, copiers.length)
                .mapToObj(i -> copiers[i].column(others::get, row -> i))
                .collect(toList()));
  }
}
