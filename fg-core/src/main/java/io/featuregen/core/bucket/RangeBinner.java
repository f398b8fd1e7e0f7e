package io.featuregen.core.bucket;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueType;
import java.util.function.IntConsumer;

/** {@code num_buckets}: an integer within the range is its own bucket, and any other gives 0. */
final class RangeBinner implements Binner {
  private final long size;

  RangeBinner(long size) {
    this.size = size;
  }

  @Override
  public ValueType inputType() {
    return ValueType.INT64;
  }

  @Override
  public long buckets() {
    return size;
  }

  @Override
  public Kind kind() {
    return Kind.RANGE;
  }

  @Override
  public double[] edges() {
    return new double[] {0, (double) size};
  }

  @Override
  public void bin(ColumnBuffer input, ColumnBuffer result, IntConsumer onMiss) {
    for (int row = 0; row < input.rows(); row++) {
      for (int i = input.start(row); i < input.end(row); i++) {
        long value = input.values().longAt(i);
        boolean inRange = value >= 0 && value < size;
        if (!inRange) {
          onMiss.accept(row);
        }
        result.values().addLong(inRange ? value : 0);
      }
      result.endRow();
    }
  }
}
