package io.featuregen.core.exec;

/**
 * How the rows of a batch map to the entries that are computed: one to one, or through an id for
 * each row. A column and all that is derived from it alone share one encoding.
 */
final class Encoding {
  private int[] ids = {};
  private int rows;
  private int entries;
  private boolean flat = true;
  private boolean outlivesBatch;

  // The entries that occur in the batch, and by entry how often. Counted on demand.
  private int[] occurring = {};
  private int[] weights = {};
  private int occurringCount;
  private boolean counted;

  boolean isFlat() {
    return flat;
  }

  /** Whether the entries are a source's dictionary, and may be many more than the rows. */
  boolean outlivesBatch() {
    return outlivesBatch;
  }

  int entries() {
    return entries;
  }

  int[] ids() {
    return ids;
  }

  void resetToFlat(int newRows) {
    flat = true;
    outlivesBatch = false;
    rows = newRows;
    entries = newRows;
  }

  /** Returns the array of ids for the caller to fill. */
  int[] resetToIds(int newRows) {
    resetToFlat(newRows);
    flat = false;
    counted = false;
    if (ids.length < rows) {
      ids = new int[rows];
    }
    return ids;
  }

  void setEntries(int count) {
    entries = count;
  }

  void resetToDictionary(DictionaryIds source, int from, int newRows) {
    System.arraycopy(source.ids(), from, resetToIds(newRows), 0, newRows);
    entries = source.dictionary().rows();
    outlivesBatch = true;
  }

  /**
   * Keeps the first {@code count} of these rows, which are in ascending order. The entries stay.
   */
  void select(int[] kept, int count) {
    if (ids.length < count) {
      ids = new int[count];
    }
    for (int row = 0; row < count; row++) {
      ids[row] = flat ? kept[row] : ids[kept[row]];
    }
    rows = count;
    flat = false;
    counted = false;
  }

  /** Counts the rows of each entry, and returns how many entries occur. */
  int countOccurrences() {
    if (!counted) {
      for (int i = 0; i < occurringCount; i++) {
        weights[occurring[i]] = 0;
      }
      weights = weights.length < entries ? new int[entries] : weights;
      occurring = occurring.length < rows ? new int[rows] : occurring;
      occurringCount = 0;
      for (int row = 0; row < rows; row++) {
        occurring[occurringCount] = ids[row];
        occurringCount += weights[ids[row]]++ == 0 ? 1 : 0;
      }
      counted = true;
    }
    return occurringCount;
  }

  int occurring(int index) {
    return occurring[index];
  }

  /** How many rows have this entry, after {@link #countOccurrences}. */
  int weight(int entry) {
    return weights[entry];
  }
}
