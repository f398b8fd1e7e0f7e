package io.featuregen.core.bucket;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.plugin.Batch;

/** Turns a value into a bucket number. Immutable. */
public interface Binner {
  /** The type in which it takes values. */
  ValueType inputType();

  /** One more than the largest bucket, or {@link Long#MAX_VALUE}. */
  long buckets();

  /** Adds the buckets of a column's rows to {@code result}, and counts unknown words. */
  int bin(Column input, Column result, Batch batch);

  /** Whether it is a vocabulary, for which values can be unknown. */
  default boolean hasVocabulary() {
    return false;
  }
}
