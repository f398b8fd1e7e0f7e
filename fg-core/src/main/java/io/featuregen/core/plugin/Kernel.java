package io.featuregen.core.plugin;

import io.featuregen.core.column.Column;

/** An operator's loop over a batch. */
@FunctionalInterface
public interface Kernel {
  /**
   * Writes one row to {@code result} for each row of the batch. A row without values gets the
   * feature's default. The result of a row must not depend on the other rows.
   */
  void apply(Batch batch, Column result);
}
