package io.featuregen.core.bucket;

import io.featuregen.core.column.Values;
import io.featuregen.core.text.FarmHash;
import io.featuregen.core.text.StdHash;

/** The hashes behind {@code hash_bucket_size}. */
public enum HashFunction {
  STD,
  FARM;

  long hash(Values text, int index) {
    return this == STD ? StdHash.of(text, index) : FarmHash.of(text, index);
  }
}
