package io.featuregen.core.bucket;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.Values;
import io.featuregen.core.plugin.Batch;

/** {@code hash_bucket_size}: the unsigned hash of the text, modulo the size. */
final class HashBinner implements Binner {
  private final HashFunction function;
  private final long size;

  HashBinner(HashFunction function, long size) {
    this.function = function;
    this.size = size;
  }

  @Override
  public ValueType inputType() {
    return ValueType.STRING;
  }

  @Override
  public long buckets() {
    return size;
  }

  @Override
  public int bin(Column input, Column result, Batch batch) {
    Values text = input.values();
    Values buckets = result.values();
    if (input.isOneToOne()) {
      addBuckets(text, 0, input.rows(), buckets);
      result.endRowsOneToOne();
      return 0;
    }
    for (int row = 0; row < input.rows(); row++) {
      addBuckets(text, input.start(row), input.end(row), buckets);
      result.endRow();
    }
    return 0;
  }

  private void addBuckets(Values text, int from, int to, Values buckets) {
    for (int i = from; i < to; i++) {
      buckets.addLong(unsignedRemainder(function.hash(text, i)));
    }
  }

  /** {@link Long#remainderUnsigned} goes through BigInteger on Java 8. */
  private long unsignedRemainder(long hash) {
    long excess = ((hash >>> 1) % size) * 2 + (hash & 1) - size;
    return excess + (size & (excess >> 63));
  }
}
