package io.featuregen.spark.format.parquet;

import io.featuregen.core.column.ValueVector;
import io.featuregen.core.exec.DictionaryIds;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Decodes the rows of one column of a row group into the engine's form. */
interface VectorDecoder {
  /** Decodes the next {@code rows} rows, which replace the rows decoded before. */
  void decode(int rows) throws IOException;

  /** The rows that were last decoded. */
  ValueVector vector();

  /**
   * Returns the rows that were last decoded as dictionary ids, or null unless they all come from
   * one dictionary.
   */
  default @Nullable DictionaryIds dictionary() {
    return null;
  }
}
