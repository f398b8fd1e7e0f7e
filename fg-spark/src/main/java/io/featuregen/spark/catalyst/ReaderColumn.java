package io.featuregen.spark.catalyst;

import static java.util.Objects.requireNonNull;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.column.VectorType;
import io.featuregen.spark.task.BatchColumn;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;

/** A column of single values that a reader has put into one of the engine's vectors. */
public final class ReaderColumn implements BatchColumn {
  private final ValueVector vector;
  private final ScalarType type;

  /**
   * Creates an empty column, to be filled through {@link #vector}. The type must pass {@link
   * #holds}.
   */
  public ReaderColumn(DataType type) {
    this.type = requireNonNull(ScalarType.of(type));
    this.vector = ValueVector.unbounded(VectorType.scalar(this.type.engineType));
  }

  public static boolean holds(DataType type) {
    ScalarType scalar = ScalarType.of(type);
    return scalar != null && scalar != ScalarType.DECIMAL && scalar != ScalarType.VOID;
  }

  public ValueVector vector() {
    return vector;
  }

  @Override
  public void load(int from, int to, ValueVector into) {
    into.viewOfRange(vector, from, to);
  }

  @Override
  public @Nullable Object get(int row) {
    return get(vector, row);
  }

  /**
   * Returns a cell of {@code source} in Spark's internal form. {@code source} may be any vector of
   * this column's type.
   */
  public @Nullable Object get(ValueVector source, int row) {
    ColumnBuffer column = source.column();
    return column.isEmpty(row) ? null : type.toSpark(column.values(), column.start(row));
  }
}
