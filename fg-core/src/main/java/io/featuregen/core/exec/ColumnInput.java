package io.featuregen.core.exec;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.column.VectorType;
import org.jspecify.annotations.Nullable;

/** Loads one column in its cheapest form: the source's dictionary, runs of equal cells, or flat. */
final class ColumnInput {
  /** Runs are looked for only if so many rows at the start of a batch have some. */
  private static final int SAMPLED_ROWS = 32;

  private final int index;
  private final RowRange range;
  private final ValueVector loaded;
  private final ValueVector runs;
  private final ValueVector entries;
  private final EncodedVector result;
  private final Encoding encoding = new Encoding();

  /** Finding runs of numbers, or of maps that are only searched, costs as much as it saves. */
  private final boolean worthRuns;

  private @Nullable ValueVector dictionary;
  private long dictionarySize;
  private boolean showsDictionary;

  ColumnInput(int index, VectorType type, RowRange range) {
    this.index = index;
    this.range = range;
    loaded = new ValueVector(type);
    runs = new ValueVector(type);
    entries = new ValueVector(type);
    result = new EncodedVector(entries);
    worthRuns = type.isStepped() || (type.valueType() == ValueType.STRING && !type.isMap());
  }

  EncodedVector result() {
    return result;
  }

  void load() {
    DictionaryIds offered = range.allowsEncodings() ? range.source.dictionary(index) : null;
    if (offered != null && takeDictionary(offered)) {
      return;
    }
    showsDictionary = false;
    loaded.reset();
    range.source.load(index, range.from, range.from + range.rows, loaded);
    range.checkSingleRow(loaded.column());
    boolean inRuns = worthRuns && startsWithRuns();
    if (inRuns) {
      findRuns();
    } else {
      encoding.resetToFlat(range.rows);
    }
    show(inRuns ? runs : loaded);
    range.bytes += entries.bytes(0, encoding.entries());
  }

  @SuppressWarnings("ReferenceEquality") // A source marks a dictionary as the same by its identity.
  private boolean takeDictionary(DictionaryIds offered) {
    ValueVector next = offered.dictionary();
    if (next != dictionary) {
      dictionary = next;
      dictionarySize = next.bytes(0, next.rows());
      showsDictionary = false;
    }
    if (!range.admitDictionary(dictionarySize)) {
      return false;
    }
    encoding.resetToDictionary(offered, range.from, range.rows);
    if (!showsDictionary) {
      show(next);
      showsDictionary = true;
    }
    return true;
  }

  private boolean startsWithRuns() {
    int sampled = Math.min(SAMPLED_ROWS, range.rows);
    int repeats = 0;
    for (int row = 1; row < sampled; row++) {
      repeats += loaded.sameRows(row - 1, row) ? 1 : 0;
    }
    return 2 * repeats >= sampled;
  }

  private void findRuns() {
    int[] ids = encoding.resetToIds(range.rows);
    runs.resetToBorrow(loaded);
    for (int row = 0; row < range.rows; row++) {
      if (row == 0 || !loaded.sameRows(row - 1, row)) {
        runs.addRow(loaded, row);
      }
      ids[row] = runs.rows() - 1;
    }
    encoding.setEntries(runs.rows());
  }

  private void show(ValueVector vector) {
    entries.show(vector.column(), vector.steps());
    result.update(encoding);
  }
}
