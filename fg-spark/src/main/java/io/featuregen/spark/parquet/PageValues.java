package io.featuregen.spark.parquet;

import io.featuregen.core.column.Values;
import org.apache.parquet.column.statistics.Statistics;

/** The values of the page being filled, and the dictionary of the column chunk. */
interface PageValues {
  void add(Values source, int from, int to);

  int count();

  /** The size of the page's values in plain encoding. */
  int plainBytes();

  void putPlain(PageBytes page);

  void updateStatistics(Statistics<?> statistics);

  /**
   * Enters the values from {@code from} up to {@code to} in the dictionary, and notes their ids.
   */
  void lookUp(int from, int to, int[] ids);

  int dictionarySize();

  /** The size of the dictionary in plain encoding. */
  int dictionaryBytes();

  /** Encodes the first {@code size} entries. */
  void putDictionary(PageBytes page, int size);

  void clearPage();

  void clearDictionary();
}
