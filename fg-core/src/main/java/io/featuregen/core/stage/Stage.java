package io.featuregen.core.stage;

import io.featuregen.core.column.Column;
import io.featuregen.core.plugin.Batch;

/** One pass over a column. A stage belongs to one thread and owns the buffer that it returns. */
@FunctionalInterface
public interface Stage {
  /** Returns as many rows as it is given; the input itself if there is nothing to change. */
  Column apply(Column input, Batch batch);
}
