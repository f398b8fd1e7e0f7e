package io.featuregen.spark.exec;

import io.featuregen.core.column.ValueVector;
import io.featuregen.core.exec.DictionaryIds;
import io.featuregen.core.exec.EncodedVector;
import io.featuregen.spark.catalyst.ReaderColumn;
import io.featuregen.spark.task.BatchColumn;
import org.apache.spark.sql.types.DataType;

/** A reserve in the form of a feature, so that a writer can treat the two alike. */
public final class ReserveVector {
  private final ValueVector entries;
  private final EncodedVector vector;

  /** Creates a vector for a type, which must be one that a {@link ReaderColumn} can hold. */
  public ReserveVector(DataType type) {
    entries = new ReaderColumn(type).vector();
    vector = new EncodedVector(entries);
  }

  public EncodedVector vector() {
    return vector;
  }

  void viewOf(BatchColumn column, int from, int rows) {
    DictionaryIds dictionary = column.dictionary();
    if (dictionary != null) {
      vector.viewOfDictionary(dictionary, from, rows);
    } else {
      entries.reset();
      column.loadStored(from, from + rows, entries);
      vector.viewOfFlat(rows);
    }
  }
}
