package io.featuregen.spark.task;

import io.featuregen.core.column.ValueVector;
import io.featuregen.core.exec.DictionaryIds;
import org.jspecify.annotations.Nullable;

/** One column of an {@link InputBatch}. */
public interface BatchColumn {
  /**
   * Puts the rows from {@code from} up to {@code to} into an empty vector, in the form that
   * features read.
   */
  void load(int from, int to, ValueVector into);

  /**
   * Puts the rows from {@code from} up to {@code to} into an empty vector, in the form that a
   * reserved column stores.
   */
  default void loadStored(int from, int to, ValueVector into) {
    load(from, to, into);
  }

  /**
   * Returns the column as a dictionary with an id for each row, or null if the reader does not have
   * it in that form.
   */
  default @Nullable DictionaryIds dictionary() {
    return null;
  }

  /** A cell in Spark's internal form. */
  @Nullable Object get(int row);

  /**
   * Returns the column as features read it, which differs from what a reserved column stores only
   * where JSON mixes types.
   */
  default BatchColumn asRead() {
    return this;
  }

  /**
   * Returns a cell as it was before it was converted to the column's type. The form of the value
   * depends on the reader, whose package knows how to use it.
   */
  default @Nullable Object original(int row) {
    return get(row);
  }

  /**
   * Returns a view of the column with only the given rows, whose indexes must be in ascending
   * order.
   */
  default BatchColumn select(int[] rows) {
    return new SelectedColumn(this, rows);
  }

  /** The text of a cell that has more digits than {@link #get} can give, or else null. */
  default @Nullable String inexactValue(int row) {
    return null;
  }
}
