package io.featuregen.core.bucket;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.Values;
import io.featuregen.core.text.FarmHash;
import io.featuregen.core.text.StdHash;

/** The hashes behind {@code hash_bucket_size}. */
public enum HashFunction {
  STD,
  FARM;

  /** std::hash is recorded to take a float's own bytes. All else is hashed as text. */
  ValueType inputType(ValueType valueType) {
    return this == STD && valueType.isFloating() ? valueType : ValueType.STRING;
  }

  long hash(Values values, int index) {
    if (values.type() == ValueType.STRING) {
      return this == STD ? StdHash.of(values, index) : FarmHash.of(values, index);
    }
    double number = values.doubleAt(index);
    return values.type() == ValueType.FLOAT ? StdHash.of((float) number) : StdHash.of(number);
  }
}
