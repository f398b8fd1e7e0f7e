package io.featuregen.spark.task;

import io.featuregen.core.column.ValueVector;
import io.featuregen.core.exec.DictionaryIds;
import org.jspecify.annotations.Nullable;

/** One column of an {@link InputBatch}. */
public interface BatchColumn {
  /** Puts some rows into an empty vector, as features read them. */
  void load(int from, int to, ValueVector into);

  /** Puts some rows into an empty vector, as a reserve keeps them. */
  default void loadStored(int from, int to, ValueVector into) {
    load(from, to, into);
  }

  /** The rows as a dictionary with ids, if the reader has them in that form. */
  default @Nullable DictionaryIds dictionary() {
    return null;
  }

  /** A cell in Spark's internal form. */
  @Nullable Object get(int row);

  /**
   * The column as features read it, which differs from what a reserve keeps only where JSON mixes
   * types.
   */
  default BatchColumn asRead() {
    return this;
  }

  /**
   * A cell as it was before it was converted to the column's type, in a form that its reader's
   * package knows.
   */
  default @Nullable Object original(int row) {
    return get(row);
  }

  /** Only these rows, which are in ascending order. */
  default BatchColumn select(int[] rows) {
    return new SelectedColumn(this, rows);
  }

  /** The text of a cell that has more digits than {@link #get} can give, or else null. */
  default @Nullable String inexactValue(int row) {
    return null;
  }
}
