package io.featuregen.core.bucket;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.plugin.Batch;

/** {@code num_buckets}: an integer within the range is its own bucket. */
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
  public int bin(Column input, Column result, Batch batch) {
    for (int row = 0; row < input.rows(); row++) {
      for (int i = input.start(row); i < input.end(row); i++) {
        long value = input.values().longAt(i);
        if (value < 0 || value >= size) {
          batch.reject(row, Long.toString(value), "is outside num_buckets, 0 to " + (size - 1));
        }
        result.values().addLong(value);
      }
      result.endRow();
    }
    return 0;
  }
}
