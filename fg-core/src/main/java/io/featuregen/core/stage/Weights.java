package io.featuregen.core.stage;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.kernel.EngineBatch;
import io.featuregen.core.text.KeyIndex;
import io.featuregen.core.text.NumberParser;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;

/**
 * Makes each row of weighted ids a proper map: its weights are floats, and its ids are distinct. A
 * repeated id keeps the position of its first occurrence.
 */
public final class Weights implements Stage {
  private final DoubleBinaryOperator merge;
  private final Convert toText = new Convert(ValueType.STRING, Convert.OnNan.KEEP);
  private final KeyIndex search = new KeyIndex();
  private final NumberParser number = new NumberParser();
  private final ColumnBuffer result = new ColumnBuffer();

  /**
   * The merged weight so far of each id in the current row, or NaN. It is indexed by the position
   * of the id's last occurrence.
   */
  private double[] merged = {};

  private Weights(DoubleBinaryOperator merge) {
    this.merge = merge;
  }

  /** Returns a stage for unbinned ids, in which a repeated id keeps its last weight. */
  static Weights lastWins() {
    return new Weights((earlier, later) -> later);
  }

  /**
   * Returns a stage for binned ids, which adds up the weights of ids in the same bucket, as an
   * embedding bag would.
   */
  static Weights summing() {
    return new Weights(Double::sum);
  }

  /**
   * Returns the map value at an index as a weight. Empty text gives 1, and text that is not a
   * number rejects the row and gives NaN.
   */
  public static double of(
      NumberParser number,
      ValueBuffer mapValues,
      int index,
      ValueType precision,
      EngineBatch batch,
      int row) {
    if (mapValues.type() == ValueType.STRING && mapValues.length(index) == 0) {
      return 1;
    }
    return Convert.read(number, mapValues, index, precision, batch, row)
        ? number.doubleValue()
        : Double.NaN;
  }

  @Override
  public ColumnBuffer apply(ColumnBuffer input, EngineBatch batch) {
    ColumnBuffer ids = toText.apply(input, batch);
    search.reset(ids);
    result.resetToBorrow(input);
    ValueBuffer weights = result.withMapValues(ValueType.FLOAT);
    for (int row = 0; row < ids.rows(); row++) {
      mergeRow(ids, row, batch);
      for (int i = 0; i < ids.count(row); i++) {
        int last = lastIndex(ids, row, i);
        if (!Double.isNaN(merged[last])) {
          result.values().add(input.values(), input.start(row) + i);
          weights.addDouble((float) merged[last]);
          merged[last] = Double.NaN;
        }
      }
      result.endRow();
    }
    return result;
  }

  private void mergeRow(ColumnBuffer ids, int row, EngineBatch batch) {
    if (merged.length < ids.count(row)) {
      merged = new double[2 * ids.count(row)];
    }
    Arrays.fill(merged, 0, ids.count(row), Double.NaN);
    for (int i = 0; i < ids.count(row); i++) {
      double weight = of(number, ids.mapValues(), ids.start(row) + i, ValueType.FLOAT, batch, row);
      int last = lastIndex(ids, row, i);
      merged[last] =
          Double.isNaN(merged[last]) ? weight : merge.applyAsDouble(merged[last], weight);
    }
  }

  private int lastIndex(ColumnBuffer ids, int row, int index) {
    return search.lastIndexOf(row, ids.values(), ids.start(row) + index) - ids.start(row);
  }
}
