package io.featuregen.spark.catalyst;

import io.featuregen.core.column.ValueVector;
import io.featuregen.spark.task.BatchColumn;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.JoinedRow;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatchRow;
import org.jspecify.annotations.Nullable;

/**
 * Presents reserved columns and features together as Spark's rows. A row is valid until the next
 * row is asked for.
 */
public final class OutputRows {
  private final @Nullable Object[] cells;
  private final InternalRow reserves;
  private final ColumnarBatchRow features;
  private final JoinedRow joined = new JoinedRow();

  public OutputRows(int reserveCount, List<ValueVector> features) {
    this.cells = new Object[reserveCount];
    this.reserves = Datasets.row(cells);
    this.features =
        new ColumnarBatchRow(features.stream().map(FeatureVector::of).toArray(ColumnVector[]::new));
  }

  public InternalRow row(List<BatchColumn> reserveColumns, int inputRow, int featureRow) {
    for (int i = 0; i < cells.length; i++) {
      cells[i] = reserveColumns.get(i).get(inputRow);
    }
    features.rowId = featureRow;
    return joined.apply(reserves, features);
  }
}
