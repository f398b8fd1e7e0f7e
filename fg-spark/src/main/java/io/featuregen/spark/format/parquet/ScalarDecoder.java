package io.featuregen.spark.format.parquet;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.exec.DictionaryIds;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a column of single values. Where its pages hold dictionary ids, the ids are kept and
 * expanded to values only on demand.
 */
final class ScalarDecoder implements VectorDecoder {
  private final LeafReader leaf;
  private final ValueVector vector;
  private final int[] offsets = new int[LeafReader.WINDOW + 1];
  private int[] ids = {};
  private @Nullable DictionaryIds encoded;

  /** How many decoded ids have not yet been expanded to values in the vector. */
  private int pendingIds;

  ScalarDecoder(LeafReader leaf, ValueVector vector) {
    this.leaf = leaf;
    this.vector = vector;
  }

  @Override
  public void decode(int rows) throws IOException {
    vector.reset();
    leaf.requireMore();
    ValueVector dictionary = leaf.usefulDictionary();
    int row = 0;
    if (dictionary != null) {
      ids = ids.length < rows ? new int[rows] : ids;
      while (row < rows && leaf.fill() && dictionary.equals(leaf.usefulDictionary())) {
        row += readIds(row, Math.min(rows - row, leaf.end - leaf.at), dictionary.rows() - 1);
      }
    }
    pendingIds = row;
    encoded = dictionary == null ? null : new DictionaryIds(dictionary, ids);
    if (row < rows) {
      // The file's writer fell back from its dictionary within this batch, or there is no useful
      // dictionary.
      expandIds();
      encoded = null;
    }
    while (row < rows) {
      leaf.requireMore();
      row += readValues(Math.min(rows - row, leaf.end - leaf.at));
    }
  }

  @Override
  public ValueVector vector() {
    expandIds();
    return vector;
  }

  @Override
  public @Nullable DictionaryIds dictionary() {
    return encoded;
  }

  private int readIds(int firstRow, int count, int nullId) throws IOException {
    int[] definitions = leaf.definitions;
    int present = 0;
    for (int i = leaf.at; i < leaf.at + count; i++) {
      present += isDefined(definitions[i]);
    }
    int[] valueIds = leaf.takeIds(present);
    if (present == count) {
      System.arraycopy(valueIds, 0, ids, firstRow, count);
    } else {
      int next = 0;
      for (int i = 0; i < count; i++) {
        int defined = isDefined(definitions[leaf.at + i]);
        ids[firstRow + i] = nullId + defined * (valueIds[next] - nullId);
        next += defined;
      }
    }
    leaf.at += count;
    return count;
  }

  private int readValues(int count) throws IOException {
    ColumnBuffer column = vector.column();
    int first = column.values().size();
    int next = first;
    int[] definitions = leaf.definitions;
    offsets[0] = first;
    for (int i = 0; i < count; i++) {
      next += isDefined(definitions[leaf.at + i]);
      offsets[i + 1] = next;
    }
    column.addRows(offsets, count);
    leaf.at += count;
    leaf.takeValues(next - first, column.values());
    return count;
  }

  /**
   * Returns 1 if a definition level stands for a value, and 0 for a null. It has no branch, which
   * random nulls would mispredict.
   */
  private int isDefined(int definition) {
    return ((definition - leaf.maxDefinition) >>> 31) ^ 1;
  }

  private void expandIds() {
    if (encoded != null && pendingIds > 0) {
      vector.resetToBorrow(encoded.dictionary());
      int nullId = encoded.dictionary().rows() - 1;
      for (int row = 0; row < pendingIds; row++) {
        if (ids[row] != nullId) {
          vector.column().values().add(encoded.dictionary().column().values(), ids[row]);
        }
        vector.column().endRow();
      }
      pendingIds = 0;
    }
  }
}
