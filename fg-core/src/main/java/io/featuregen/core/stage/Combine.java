package io.featuregen.core.stage;

import io.featuregen.core.bucket.Binner;
import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.kernel.EngineBatch;
import io.featuregen.core.text.NumberParser;
import io.featuregen.core.text.NumberText;
import org.jspecify.annotations.Nullable;

/**
 * Reduces the values of each row to one number, or its vectors to one vector. Short vectors arrive
 * padded with empty text, and a position that holds only padding gives 0.
 */
final class Combine implements Stage {
  private final Combiner combiner;
  private final int width;
  private final ValueType type;
  private final boolean marksOverflow;
  private final NumberParser number = new NumberParser();
  private final ColumnBuffer result = new ColumnBuffer();

  /**
   * The fast path for batches in which no row has more than one value, so that combining is only a
   * type conversion. It is null for vectors, for integer arithmetic and for the {@code count}
   * combiner.
   */
  private final @Nullable Convert single;

  // The running result, also as a long for as long as every value is an integer.
  private int count;
  private double inexact;
  private long exact;
  private boolean isExact;

  /** {@code type} is the type of both the arithmetic and the result. */
  Combine(Combiner combiner, int width, ValueType type, @Nullable Binner binner) {
    this.marksOverflow = Convert.takesAnyInteger(binner);
    this.combiner = combiner;
    this.width = width;
    this.type = type;
    boolean converts = width == 1 && type.isFloating() && combiner != Combiner.COUNT;
    this.single = converts ? new Convert(type, Convert.OnNan.DROP_ROW) : null;
  }

  @Override
  public ColumnBuffer apply(ColumnBuffer input, EngineBatch batch) {
    if (single != null && input.longestRow() <= 1 && !input.hasMapValues()) {
      return single.apply(input, batch);
    }
    result.reset(combiner == Combiner.COUNT ? ValueType.INT64 : type);
    for (int row = 0; row < input.rows(); row++) {
      for (int position = 0; position < width && !input.isEmpty(row); position++) {
        if (combiner == Combiner.COUNT) {
          result.values().addLong(input.count(row) / width);
        } else if (!gather(input, row, position, batch) || !finish(row, batch)) {
          result.discardPending();
          break;
        }
      }
      result.endRow();
    }
    return result;
  }

  private boolean gather(ColumnBuffer input, int row, int position, EngineBatch batch) {
    count = 0;
    inexact = 0;
    exact = 0;
    isExact = true;
    boolean onlyPadding = true;
    for (int i = input.start(row) + position; i < input.end(row); i += width) {
      if (width == 1 || input.values().length(i) > 0) {
        onlyPadding = false;
        if (!Convert.read(number, input.values(), i, type, batch, row)) {
          return false;
        }
        addNumber();
      }
    }
    return count > 0 || onlyPadding;
  }

  private void addNumber() {
    double value = number.doubleValue();
    if (!Double.isNaN(value)) {
      inexact = count == 0 ? value : type.round(combiner.join(inexact, value));
      exact = count == 0 ? number.longValue() : combiner.join(exact, number.longValue());
      isExact &= number.isInteger() && Math.abs(inexact - (double) exact) < 0x1p62;
      count++;
    }
  }

  private boolean finish(int row, EngineBatch batch) {
    double value = type.round(inexact / combiner.divisor(count));
    if (type.isFloating()) {
      result.values().addDouble(value);
    } else if (isExact || Convert.fitsLong(value)) {
      result.values().addLong(isExact ? exact / combiner.divisor(count) : (long) value);
    } else if (marksOverflow) {
      result.values().addLong(Convert.OUT_OF_RANGE);
    } else {
      batch.reject(row, NumberText.of(value), "does not fit int64");
      return false;
    }
    return true;
  }
}
