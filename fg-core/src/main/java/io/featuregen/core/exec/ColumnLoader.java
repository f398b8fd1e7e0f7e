package io.featuregen.core.exec;

import static java.util.Collections.emptyMap;

import io.featuregen.core.column.ValueVector;
import io.featuregen.core.plan.Plan;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Rows whose columns can be loaded one at a time. A column is identified by their index in {@link
 * Plan#columns}.
 */
@FunctionalInterface
public interface ColumnLoader {
  /** Puts the rows from {@code from} up to {@code to} into an empty vector. */
  void load(int column, int from, int to, ValueVector into);

  /** The column as a dictionary with an id for each row, if the source has it in that form. */
  default @Nullable DictionaryIds dictionary(int column) {
    return null;
  }

  /** Whether all rows of a column are the same, so that loading one of them is enough. */
  default boolean isConstant(int column) {
    return false;
  }

  /**
   * The cells of the last {@link #load} that did not fit the column's type, by their row in its
   * vector.
   */
  default Map<Integer, Object> unfitCells() {
    return emptyMap();
  }
}
