package io.featuregen.spark.catalyst;

import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarArray;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/**
 * Rows of the input: one of Spark's column batches, or else rows that were gathered. It is valid
 * until the next one is fetched.
 */
public final class RowBatch {
  private final int rows;
  private final ColumnVector @Nullable [] vectors;
  private final SpecializedGetters[] getters;

  RowBatch(ColumnarBatch batch, int[] ordinals) {
    rows = batch.numRows();
    vectors = Arrays.stream(ordinals).mapToObj(batch::column).toArray(ColumnVector[]::new);
    getters =
        Arrays.stream(vectors)
            .map(vector -> new ColumnarArray(vector, 0, batch.numRows()))
            .toArray(SpecializedGetters[]::new);
  }

  public RowBatch(List<InternalRow> gathered) {
    rows = gathered.size();
    vectors = null;
    getters = gathered.toArray(new SpecializedGetters[0]);
  }

  public int rows() {
    return rows;
  }

  /** A cell in Spark's internal form. */
  public @Nullable Object get(int column, int row, DataType type) {
    return Plain.get(holder(column, row), ordinal(column, row), type);
  }

  public @Nullable String text(int column, int row) {
    Object text = get(column, row, DataTypes.StringType);
    return text == null ? null : text.toString();
  }

  /** A cell as a plain Java value. */
  public @Nullable Object plain(int column, int row, DataType type) {
    return Plain.of(get(column, row, type), type);
  }

  @Nullable ColumnVector vector(int column) {
    return vectors == null ? null : vectors[column];
  }

  /** What holds a cell: its column or its row. */
  SpecializedGetters holder(int column, int row) {
    return getters[vectors == null ? row : column];
  }

  /** The place of a cell in its {@link #holder}. */
  int ordinal(int column, int row) {
    return vectors == null ? column : row;
  }
}
