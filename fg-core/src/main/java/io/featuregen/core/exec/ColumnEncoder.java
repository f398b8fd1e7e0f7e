package io.featuregen.core.exec;

import static java.util.Objects.requireNonNull;

import io.featuregen.core.column.PlainLists;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.plan.SchemaField;
import io.featuregen.core.plan.SqlType;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Loads one column in its cheapest form: a constant, the source's dictionary, runs of equal cells,
 * or flat.
 */
final class ColumnEncoder {
  /**
   * The number of rows at the start of a batch that are sampled. The batch is run-length encoded
   * only if at least half of them repeat the row before.
   */
  private static final int SAMPLED_ROWS = 32;

  private final int index;
  private final SchemaField column;
  private final RowRange range;
  private final Map<Integer, RejectedValue> unfitCells = new HashMap<>();
  private final ValueVector unconverted;
  private final ValueVector loaded;
  private final ValueVector runs;
  private final ValueVector entries;
  private final EncodedVector result;
  private final Encoding encoding = new Encoding();

  /**
   * Whether run-length encoding can pay off for this column. For numbers, and for maps that are
   * only searched, finding runs costs as much as it saves.
   */
  private final boolean worthRuns;

  private @Nullable ValueVector dictionary;
  private long dictionarySize;
  private boolean viewsDictionary;

  ColumnEncoder(int index, SchemaField column, RowRange range) {
    VectorType type = column.type();
    this.index = index;
    this.column = column;
    this.range = range;
    loaded = new ValueVector(type);
    unconverted = column.conversion() == null ? loaded : new ValueVector(column.loadedType());
    runs = new ValueVector(type);
    entries = new ValueVector(type);
    result = new EncodedVector(entries);
    worthRuns = type.isStepped() || (type.valueType() == ValueType.STRING && !type.isMap());
  }

  /** The cells of the batch that do not fit the column's type, keyed by entry index. */
  Map<Integer, RejectedValue> unfitCells() {
    return unfitCells;
  }

  EncodedVector result() {
    return result;
  }

  void load() {
    unfitCells.clear();
    DictionaryIds offered =
        range.allowsEncodings() && column.conversion() == null
            ? range.source.dictionary(index)
            : null;
    if (offered != null && takeDictionary(offered)) {
      return;
    }
    encoding.weights.settle();
    viewsDictionary = false;
    boolean constant = range.allowsEncodings() && range.source.isConstant(index);
    loadRows(constant ? 1 : range.rows);
    range.checkSingleRow(loaded.column());
    if (constant) {
      viewOf(loaded, range.constant);
    } else if (worthRuns && unfitCells.isEmpty() && startsWithRuns()) {
      findRuns();
      viewOf(runs, encoding);
    } else {
      encoding.resetToFlat(range.rows);
      viewOf(loaded, encoding);
    }
    range.bytes += entries.bytes(0, result.encoding().entries());
  }

  /**
   * Keeps only the rows that the first {@code count} entries of {@code rows} name. The constant
   * encoding is shared, so {@link RowRange#select} updates it instead.
   */
  void select(int[] rows, int count) {
    if (!encoding.isFlat() && result.encoding().equals(encoding)) {
      encoding.select(rows, count);
    }
  }

  private void loadRows(int rows) {
    unconverted.reset();
    range.source.load(index, range.from, range.from + rows, unconverted);
    if (!range.source.unfitCells().isEmpty()) {
      range.source.unfitCells().forEach(this::noteUnfit);
    }
    SqlType conversion = column.conversion();
    if (conversion != null) {
      loaded.reset();
      for (int row = 0; row < rows; row++) {
        Object cell = unconverted.plain(row);
        if (!conversion.addRow(cell, loaded)) {
          noteUnfit(row, requireNonNull(cell));
        }
      }
    }
  }

  private void noteUnfit(int row, Object cell) {
    Object shown = PlainLists.isList(cell) ? PlainLists.elements(cell) : cell;
    unfitCells.put(
        row, new RejectedValue(row, shown.toString(), "is not of type " + column.sqlType()));
  }

  @SuppressWarnings("ReferenceEquality") // A source marks a dictionary as the same by its identity.
  private boolean takeDictionary(DictionaryIds offered) {
    ValueVector next = offered.dictionary();
    if (next != dictionary) {
      encoding.weights.settle();
      dictionary = next;
      dictionarySize = next.bytes(0, next.rows());
      viewsDictionary = false;
    }
    if (!range.admitDictionary(dictionarySize)) {
      return false;
    }
    encoding.resetToDictionary(offered, range.from, range.rows);
    if (!viewsDictionary) {
      viewOf(next, encoding);
      viewsDictionary = true;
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

  private void viewOf(ValueVector vector, Encoding used) {
    entries.viewOf(vector.column(), vector.steps());
    result.update(used);
  }
}
