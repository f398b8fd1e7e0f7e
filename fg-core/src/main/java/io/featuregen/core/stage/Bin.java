package io.featuregen.core.stage;

import io.featuregen.core.bucket.Binner;
import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.kernel.EngineBatch;

/** Applies a binner, and counts the values that have no bucket of their own for the run report. */
public final class Bin implements Stage {
  private final Binner binner;
  private final Convert convert;
  private final ColumnBuffer buckets = new ColumnBuffer();
  private final Weights weights = Weights.summing();

  public Bin(Binner binner) {
    this.binner = binner;
    this.convert = Convert.before(binner, binner.inputType(), Convert.OnNan.DROP_VALUE);
  }

  @Override
  public ColumnBuffer apply(ColumnBuffer input, EngineBatch batch) {
    ColumnBuffer values = convert.apply(input, batch);
    buckets.resetLike(values, ValueType.INT64);
    binner.bin(values, buckets, batch::countMiss);
    if (!values.hasMapValues()) {
      return buckets;
    }
    for (int row = 0; row < values.rows(); row++) {
      for (int i = values.start(row); i < values.end(row); i++) {
        buckets.addMapValueOf(values, i);
      }
    }
    return weights.apply(buckets, batch);
  }
}
