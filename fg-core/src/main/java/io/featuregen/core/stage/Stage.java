package io.featuregen.core.stage;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.kernel.EngineBatch;

/** One pass over a column. A stage belongs to one thread and owns the buffer that it returns. */
@FunctionalInterface
public interface Stage {
  /**
   * Returns a column with as many rows as {@code input}, which may be {@code input} itself if there
   * is nothing to change.
   */
  ColumnBuffer apply(ColumnBuffer input, EngineBatch batch);
}
