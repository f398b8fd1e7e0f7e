package io.featuregen.spark.format.parquet;

import io.featuregen.core.column.ValueVector;
import io.featuregen.core.column.Values;
import io.featuregen.core.exec.EncodedVector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * For the entries of an encoded column, the dictionary ids of their values. Each entry is looked up
 * once.
 */
final class EntryIds {
  private @Nullable EncodedVector vector;
  private long version;
  private int[] ids = {};
  private int size;

  // By entry. An end of 0 means that it has not been looked up, so index 0 of the ids is not used.
  private int[] starts = {};
  private int[] ends = {};

  /** Forgets the ids unless the entries are those of the last batch. */
  void prepare(EncodedVector next) {
    if (!next.equals(vector) || next.version() != version) {
      vector = next;
      version = next.version();
      size = 1;
      int entries = next.entries().rows();
      if (ends.length < entries) {
        starts = new int[entries];
        ends = new int[entries];
      }
      Arrays.fill(ends, 0, entries, 0);
    }
  }

  /** Adds the values of one entry to a page. */
  void add(
      ValueVector entries,
      Values values,
      int entry,
      ValueDictionary dictionary,
      ValueEncoder page) {
    if (ends[entry] == 0) {
      starts[entry] = size;
      entries.forEachRange(
          entry,
          entry + 1,
          (from, to) -> {
            if (size + to - from > ids.length) {
              ids = Arrays.copyOf(ids, 2 * (size + to - from));
            }
            dictionary.intern(values, from, to, ids, size);
            size += to - from;
          });
      ends[entry] = size;
    }
    if (ends[entry] > starts[entry]) {
      page.addIds(ids, starts[entry], ends[entry]);
    }
  }
}
