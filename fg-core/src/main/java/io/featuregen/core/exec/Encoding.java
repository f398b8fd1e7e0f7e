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

  /** How many rows each entry has had, for the report. */
  final EntryWeights weights = new EntryWeights();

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

  /**
   * Starts an encoding with an entry id for each row, and returns the array of ids for the caller
   * to fill.
   */
  int[] resetToIds(int newRows) {
    resetToFlat(newRows);
    flat = false;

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
   * Keeps only the rows that the first {@code count} items of {@code kept} name, in ascending
   * order. The entries do not change.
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
  }
}
