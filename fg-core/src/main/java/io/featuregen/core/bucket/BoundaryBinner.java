package io.featuregen.core.bucket;

import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import java.util.stream.IntStream;

/**
 * The binner for {@code boundaries}. A value's bucket is the number of boundaries at or below it,
 * compared as 32-bit floats.
 */
final class BoundaryBinner implements TotalBinner {
  private final float[] boundaries;
  private final long[] ranks;

  BoundaryBinner(float[] boundaries) {
    this.boundaries = boundaries;
    this.ranks =
        IntStream.range(0, boundaries.length).mapToLong(i -> rankOf(boundaries[i])).toArray();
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
  public void binRange(ValueBuffer values, int from, int to, long[] buckets, int at) {
    for (int i = from; i < to; i++) {
      buckets[at + i - from] = bucketOf(rankOf((float) values.doubleAt(i)));
    }
  }

  /** Finds the bucket by a branchless binary search, which avoids mispredicted branches. */
  private int bucketOf(long rank) {
    int base = 0;
    for (int left = ranks.length; left > 1; left -= left >> 1) {
      base += (left >> 1) & ~(int) ((rank - ranks[base + (left >> 1)]) >> 63);
    }
    return base + 1 + (int) ((rank - ranks[base]) >> 63);
  }

  /**
   * Maps a float to an integer that sorts in the same order. Positive and negative zero map to the
   * same integer.
   */
  private static long rankOf(float value) {
    int bits = Float.floatToRawIntBits(value + 0f);
    return bits ^ ((bits >> 31) >>> 1);
  }
}
