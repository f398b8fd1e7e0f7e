package io.featuregen.core.bucket;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import java.util.function.IntConsumer;

/** A binner that has a bucket for every value, and so can take many values at a time. */
interface TotalBinner extends Binner {
  /** Writes the buckets of a range of values into {@code buckets}, starting at index {@code at}. */
  void binRange(ValueBuffer values, int from, int to, long[] buckets, int at);

  @Override
  default void bin(ColumnBuffer input, ColumnBuffer result, IntConsumer onMiss) {
    ValueBuffer buckets = result.values();
    if (input.isDense()) {
      int count = (int) input.valueCount(0, input.rows());
      buckets.extend(count);
      binRange(input.values(), 0, count, buckets.longs(), 0);
      result.viewOfRowsIn(input);
      return;
    }
    for (int row = 0; row < input.rows(); row++) {
      int at = buckets.extend(input.count(row));
      binRange(input.values(), input.start(row), input.end(row), buckets.longs(), at);
      result.endRow();
    }
  }
}
