package io.featuregen.core.hash;

import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;

/** A hash behind {@code hash_bucket_size}. */
public interface HashFunction {
  /** Returns the type to which values of {@code valueType} are converted before they are hashed. */
  ValueType inputType(ValueType valueType);

  long hash(ValueBuffer values, int index);
}
