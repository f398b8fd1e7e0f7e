package io.featuregen.core.bucket;

import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.hash.HashFunction;

/** {@code hash_bucket_size}: the unsigned hash of the value, modulo the size. */
final class HashBinner implements TotalBinner {
  private final HashFunction function;
  private final ValueType inputType;
  private final long size;

  HashBinner(HashFunction function, ValueType valueType, long size) {
    this.inputType = function.inputType(valueType);
    this.function = function;
    this.size = size;
  }

  @Override
  public Kind kind() {
    return Kind.HASH;
  }

  @Override
  public ValueType inputType() {
    return inputType;
  }

  @Override
  public long buckets() {
    return size;
  }

  @Override
  public void binRange(ValueBuffer values, int from, int to, long[] buckets, int at) {
    for (int i = from; i < to; i++) {
      buckets[at + i - from] = unsignedRemainder(function.hash(values, i));
    }
  }

  /** {@link Long#remainderUnsigned} goes through BigInteger on Java 8. */
  private long unsignedRemainder(long hash) {
    long excess = ((hash >>> 1) % size) * 2 + (hash & 1) - size;
    return excess + (size & (excess >> 63));
  }
}
