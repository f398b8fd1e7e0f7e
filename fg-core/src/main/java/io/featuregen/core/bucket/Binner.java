package io.featuregen.core.bucket;

import static java.util.Collections.emptyList;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueType;
import java.util.List;
import java.util.function.IntConsumer;

/** Turns a value into a bucket number. Immutable. */
public interface Binner {
  /** The ways to bin. */
  enum Kind {
    HASH,
    RANGE,
    BOUNDARIES,
    VOCABULARY
  }

  Kind kind();

  /** The type that values must have when they are passed to {@link #bin}. */
  ValueType inputType();

  /** One more than the largest bucket, or {@link Long#MAX_VALUE}. */
  long buckets();

  /**
   * Adds the buckets of a column's rows to {@code result}.
   *
   * @param onMiss takes the row of each value that has no bucket of its own: unknown words, or
   *     integers out of range
   */
  void bin(ColumnBuffer input, ColumnBuffer result, IntConsumer onMiss);

  /** The numbers at which the bucket changes, if the binner takes numbers. */
  default double[] edges() {
    return new double[0];
  }

  /** A few sample words of the binner's vocabulary. The list is empty if there is no vocabulary. */
  default List<String> sampleWords() {
    return emptyList();
  }
}
