package io.featuregen.core.hash;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.Values;

/** A hash behind {@code hash_bucket_size}. */
public interface HashFunction {
  /** The type in which it takes values of this type. */
  ValueType inputType(ValueType valueType);

  long hash(Values values, int index);
}
