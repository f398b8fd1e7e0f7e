package io.featuregen.spark.catalyst;

import io.featuregen.core.column.Field;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.JoinedRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatchRow;
import org.jspecify.annotations.Nullable;

/** The result of a task as Spark's rows: reserves from the input batch, then the features. */
public final class OutputRows {
  private final int[] columns;
  private final DataType[] types;
  private final @Nullable Object[] cells;
  private final InternalRow reserves;
  private final ColumnarBatchRow features;
  private final JoinedRow joined = new JoinedRow();

  /** {@code columns} are the places of the reserves in batches of the given schema. */
  public OutputRows(StructType input, int[] columns, List<Field> features) {
    this.columns = columns.clone();
    this.types =
        Arrays.stream(columns)
            .mapToObj(column -> input.fields()[column].dataType())
            .toArray(DataType[]::new);
    this.cells = new Object[columns.length];
    this.reserves = Frames.row(cells);
    this.features =
        new ColumnarBatchRow(features.stream().map(FeatureVector::of).toArray(ColumnVector[]::new));
  }

  /** The reserves of one input row, valid until the next call. */
  public InternalRow reserves(RowBatch batch, int row) {
    for (int i = 0; i < columns.length; i++) {
      cells[i] = batch.get(columns[i], row, types[i]);
    }
    return reserves;
  }

  /** A whole row, valid until the next call. */
  public InternalRow row(RowBatch batch, int inputRow, int featureRow) {
    features.rowId = featureRow;
    return joined.apply(reserves(batch, inputRow), features);
  }
}
