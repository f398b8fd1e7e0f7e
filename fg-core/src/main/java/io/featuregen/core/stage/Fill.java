package io.featuregen.core.stage;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.kernel.EngineBatch;

/** Gives each empty row the default. */
public final class Fill implements Stage {
  private final ColumnBuffer fallback;
  private final ColumnBuffer result = new ColumnBuffer();

  /** The values of the input, and then the default. */
  private final ValueBuffer choices = new ValueBuffer();

  private int[] chosen = {};

  /** {@code fallback} has one row. */
  public Fill(ColumnBuffer fallback) {
    this.fallback = fallback;
  }

  @Override
  public ColumnBuffer apply(ColumnBuffer input, EngineBatch batch) {
    if (fallback.isEmpty(0) || input.emptyRows() == 0) {
      return input;
    }
    if (fallback.count(0) == 1
        && input.longestRow() == 1
        && input.isDense()
        && !input.hasMapValues()) {
      return input.type().isFloating() && input.values().size() > 0
          ? fillFloats(input)
          : fillSingles(input);
    }
    result.resetToBorrow(input);
    for (int row = 0; row < input.rows(); row++) {
      if (input.isEmpty(row)) {
        result.addAll(fallback, fallback.start(0), fallback.end(0));
      } else {
        result.addAll(input, input.start(row), input.end(row));
      }
      result.endRow();
    }
    return result;
  }

  /**
   * Fills in the default where no row has more than one value. Empty rows are too irregular for
   * branch prediction, so the index of each row's value is computed without a branch.
   */
  private ColumnBuffer fillSingles(ColumnBuffer input) {
    int rows = input.rows();
    int last = input.end(rows - 1);
    choices.reset(input.type());
    choices.addCopies(input.values(), 0, last);
    choices.add(fallback.values(), fallback.start(0));
    chosen = chosen.length < rows ? new int[2 * rows] : chosen;
    for (int row = 0; row < rows; row++) {
      chosen[row] = last + input.count(row) * (input.start(row) - last);
    }
    result.reset(input.type());
    result.values().resetToBorrow(choices);
    result.values().addAll(choices, chosen, 0, rows);
    result.endFlatRows();
    return result;
  }

  /**
   * Fills in the default where no row has more than one floating-point number. Each row's number is
   * chosen by a bit mask, which needs neither a branch nor a copy of the input.
   */
  private ColumnBuffer fillFloats(ColumnBuffer input) {
    ValueBuffer numbers = input.values();
    long defaultBits = Double.doubleToRawLongBits(fallback.values().doubleAt(fallback.start(0)));
    result.reset(input.type());
    result.values().extend(input.rows());
    double[] filled = result.values().doubles();
    for (int row = 0; row < input.rows(); row++) {
      int present = -input.count(row);
      long bits = Double.doubleToRawLongBits(numbers.doubleAt(input.start(row) & present));
      filled[row] = Double.longBitsToDouble((bits & present) | (defaultBits & ~present));
    }
    result.endFlatRows();
    return result;
  }
}
