package io.featuregen.core.kernel;

import io.featuregen.core.column.ColumnBuffer;

/**
 * A built-in operator's loop over a batch. It is the counterpart of {@link
 * io.featuregen.core.plugin.Kernel} that works on the engine's own buffers.
 */
@FunctionalInterface
public interface EngineKernel {
  /**
   * Writes one row to {@code result} for each row of the batch. A row without values gets the
   * feature's default. The result of a row must not depend on the other rows.
   */
  void apply(EngineBatch batch, ColumnBuffer result);
}
