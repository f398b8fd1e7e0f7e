package io.featuregen.core.bucket;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.ValueType;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** {@code boundaries}: how many of them are at or below the value, compared as 32-bit floats. */
final class BoundaryBinner implements Binner {
  private final float[] boundaries;

  BoundaryBinner(float[] boundaries) {
    this.boundaries = boundaries;
  }

  @Override
  public Kind kind() {
    return Kind.BOUNDARIES;
  }

  @Override
  public double[] edges() {
    return IntStream.range(0, boundaries.length).mapToDouble(i -> boundaries[i]).toArray();
  }

  @Override
  public ValueType inputType() {
    return ValueType.FLOAT;
  }

  @Override
  public long buckets() {
    return boundaries.length + 1L;
  }

  @Override
  public void bin(Column input, Column result, IntConsumer onMiss) {
    for (int row = 0; row < input.rows(); row++) {
      for (int i = input.start(row); i < input.end(row); i++) {
        result.values().addLong(bucketOf((float) input.values().doubleAt(i)));
      }
      result.endRow();
    }
  }

  /** A binary search whose number of rounds is fixed, which spares it mispredicted branches. */
  private int bucketOf(float value) {
    int base = 0;
    for (int left = boundaries.length; left > 1; left -= left / 2) {
      base += boundaries[base + left / 2] <= value ? left / 2 : 0;
    }
    return base + (boundaries[base] <= value ? 1 : 0);
  }
}
