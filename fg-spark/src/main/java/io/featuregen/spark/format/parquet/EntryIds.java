package io.featuregen.spark.format.parquet;

import static java.util.Objects.requireNonNull;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.exec.EncodedVector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Maps the entries of an {@link EncodedVector} to the ids of their values in the Parquet
 * dictionary. Each entry is looked up only once, however many rows refer to it.
 */
final class EntryIds {
  private @Nullable EncodedVector vector;
  private long version;
  private int[] ids = {};
  private int size;

  // For each entry, its range in `ids`. An end of 0 means that the entry has not been looked up, so
  // index 0 of `ids` is not used.
  private int[] starts = {};
  private int[] ends = {};

  /**
   * For each entry of a scalar column: its dictionary id plus two, 1 if it has no value, or 0 if it
   * has not been looked up.
   */
  private int[] singleIds = {};

  // A range of adjacent values that wait to be looked up together. Their ids will fill the last
  // used slots of `ids`.
  private int pendingFrom;
  private int pendingTo;

  /**
   * Adds the dictionary ids of the values in a range of an encoded vector's rows to the open page.
   */
  void add(
      EncodedVector next,
      int firstRow,
      int endRow,
      ValueBuffer values,
      ValueDictionary dictionary,
      ValueEncoder page) {
    forgetUnlessSame(next);
    int[] rowEntries = requireNonNull(next.ids());
    if (next.entries().type().isScalar()) {
      addSingleValues(next.entries().column(), rowEntries, firstRow, endRow, dictionary, page);
      return;
    }
    ValueVector.RangeConsumer queue =
        (from, to) -> {
          if (from != pendingTo) {
            lookUpPending(values, dictionary);
            pendingFrom = from;
          }
          pendingTo = to;
          size += to - from;
        };
    int total = 0;
    for (int row = firstRow; row < endRow; row++) {
      int entry = rowEntries[row];
      if (ends[entry] == 0) {
        starts[entry] = size;
        next.entries().forEachRange(entry, entry + 1, queue);
        ends[entry] = size;
      }
      total += ends[entry] - starts[entry];
    }
    lookUpPending(values, dictionary);
    int at = page.extend(total);
    copyIds(rowEntries, firstRow, endRow, page.ids(), at);
  }

  private void addSingleValues(
      ColumnBuffer column,
      int[] rowEntries,
      int firstRow,
      int endRow,
      ValueDictionary dictionary,
      ValueEncoder page) {
    int first = page.extend(endRow - firstRow);
    int[] target = page.ids();
    int[] known = singleIds;
    int at = first;
    for (int row = firstRow; row < endRow; row++) {
      int entry = rowEntries[row];
      if (known[entry] == 0) {
        known[entry] =
            column.isEmpty(entry) ? 1 : dictionary.intern(column.values(), column.start(entry)) + 2;
      }
      // An empty entry also writes an id, which the next id overwrites.
      target[at] = known[entry] - 2;
      at += (1 - known[entry]) >>> 31;
    }
    page.truncate(at);
  }

  private void forgetUnlessSame(EncodedVector next) {
    if (!next.equals(vector) || next.version() != version) {
      vector = next;
      version = next.version();
      size = 1;
      int entries = next.entries().rows();
      if (next.entries().type().isScalar()) {
        singleIds = zeros(singleIds, entries);
      } else {
        starts = zeros(starts, entries);
        ends = zeros(ends, entries);
      }
    }
  }

  private static int[] zeros(int[] reusable, int length) {
    if (reusable.length < length) {
      return new int[length];
    }
    Arrays.fill(reusable, 0, length, 0);
    return reusable;
  }

  private void lookUpPending(ValueBuffer values, ValueDictionary dictionary) {
    if (size > ids.length) {
      ids = Arrays.copyOf(ids, size + size / 2);
    }
    dictionary.intern(values, pendingFrom, pendingTo, ids, size - (pendingTo - pendingFrom));
    pendingFrom = pendingTo;
  }

  private void copyIds(int[] rowEntries, int firstRow, int endRow, int[] target, int from) {
    int at = from;
    for (int row = firstRow; row < endRow; row++) {
      int start = starts[rowEntries[row]];
      int count = ends[rowEntries[row]] - start;
      if (count == 1) {
        target[at] = ids[start];
      } else {
        System.arraycopy(ids, start, target, at, count);
      }
      at += count;
    }
  }
}
