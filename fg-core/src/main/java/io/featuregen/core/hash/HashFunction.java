package io.featuregen.core.hash;

import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;

/** A hash behind {@code hash_bucket_size}. */
public interface HashFunction {
  /** The type in which it takes values of this type. */
  ValueType inputType(ValueType valueType);

  long hash(ValueBuffer values, int index);
}
