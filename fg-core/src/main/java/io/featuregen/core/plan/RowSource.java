package io.featuregen.core.plan;

import io.featuregen.core.column.Field;

/** Rows whose columns can be loaded one at a time. */
@FunctionalInterface
public interface RowSource {
  /**
   * Adds the rows from {@code from} up to {@code to} to an empty field.
   *
   * @param column a place in {@link Plan#columns}
   */
  void load(int column, int from, int to, Field into);
}
