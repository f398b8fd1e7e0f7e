package io.featuregen.core.stage;

import io.featuregen.core.bucket.Binner;
import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.kernel.EngineBatch;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.NumberParser;
import io.featuregen.core.text.NumberText;
import org.jspecify.annotations.Nullable;

/** Converts values to a type. Fractions are cut, and text that is no number is a bad value. */
public final class Convert implements Stage {
  /** What becomes of NaN, which means "no value". */
  public enum OnNan {
    DROP_VALUE,
    /**
     * A NaN empties the whole row. This is for vectors, where dropping one element would shift the
     * others.
     */
    DROP_ROW,
    KEEP
  }

  /**
   * Replaces an integer that is too large for its type, and lies outside the range of any {@code
   * num_buckets}.
   */
  static final long OUT_OF_RANGE = -1;

  private final ValueType type;
  private final OnNan onNan;
  private final boolean marksOverflow;
  private final NumberParser number = new NumberParser();
  private final ColumnBuffer result = new ColumnBuffer();

  public Convert(ValueType type, OnNan onNan) {
    this(type, onNan, false);
  }

  private Convert(ValueType type, OnNan onNan, boolean marksOverflow) {
    this.type = type;
    this.onNan = onNan;
    this.marksOverflow = marksOverflow;
  }

  /** A conversion of values on their way to a binner. */
  static Convert before(@Nullable Binner binner, ValueType type, OnNan onNan) {
    return new Convert(type, onNan, takesAnyInteger(binner));
  }

  /** Whether an overflow is no bad value, because the binner gives it bucket 0. */
  static boolean takesAnyInteger(@Nullable Binner binner) {
    return binner != null && binner.kind() == Binner.Kind.RANGE;
  }

  @Override
  public ColumnBuffer apply(ColumnBuffer input, EngineBatch batch) {
    boolean nan = type.isFloating() && input.type().isFloating() && holdsNan(input.values());
    if (input.type() == type && !nan) {
      return input;
    }
    result.resetLike(input, type);
    if (type.isFloating()
        && !nan
        && input.isDense()
        && !input.hasMapValues()
        && convertAll(input)) {
      return result;
    }
    for (int row = 0; row < input.rows(); row++) {
      if (!convertRow(input, row, batch)) {
        result.discardPending();
      }
      result.endRow();
    }
    return result;
  }

  /**
   * Converts all values to a floating type in one pass, and shares the row offsets of the input.
   * Returns false, and leaves the result empty, if a value is not a number or parses as NaN.
   */
  private boolean convertAll(ColumnBuffer input) {
    ValueBuffer values = input.values();
    int count = (int) input.valueCount(0, input.rows());
    result.values().extend(count);
    double[] numbers = result.values().doubles();
    if (values.type().isFloating()) {
      for (int i = 0; i < count; i++) {
        numbers[i] = type.round(values.doubleAt(i));
      }
    } else {
      for (int i = 0; i < count; i++) {
        if (!number.read(values, i, type) || Double.isNaN(number.doubleValue())) {
          result.reset(type);
          return false;
        }
        numbers[i] = number.doubleValue();
      }
    }
    result.viewOfRowsIn(input);
    return true;
  }

  private boolean convertRow(ColumnBuffer input, int row, EngineBatch batch) {
    ValueBuffer values = input.values();
    for (int i = input.start(row); i < input.end(row); i++) {
      if (!read(number, values, i, type, batch, row)) {
        return false;
      }
      if (Double.isNaN(number.doubleValue()) && onNan != OnNan.KEEP) {
        if (onNan == OnNan.DROP_ROW) {
          return false;
        }
      } else if (add(values, i)) {
        result.addMapValueOf(input, i);
      } else {
        batch.reject(row, NumberText.of(values, i), "does not fit " + Messages.name(type));
        return false;
      }
    }
    return true;
  }

  /** Reads a number, or rejects the row and returns false. */
  public static boolean read(
      NumberParser number,
      ValueBuffer values,
      int index,
      ValueType precision,
      EngineBatch batch,
      int row) {
    if (number.read(values, index, precision)) {
      return true;
    }
    batch.reject(row, values.stringAt(index), "is not a number");
    return false;
  }

  private boolean add(ValueBuffer source, int index) {
    ValueBuffer target = result.values();
    if (type.isFloating()) {
      target.addDouble(number.doubleValue());
    } else if (type == ValueType.STRING) {
      NumberText.append(source, index, target);
      target.endText();
    } else {
      long value = number.isInteger() ? number.longValue() : (long) number.doubleValue();
      boolean fitsLong = number.isInteger() || fitsLong(number.doubleValue());
      boolean fits = fitsLong && (type == ValueType.INT64 || value == (int) value);
      if (!fits && !marksOverflow) {
        return false;
      }
      target.addLong(fits ? value : OUT_OF_RANGE);
    }
    return true;
  }

  static boolean fitsLong(double value) {
    return value >= -0x1p63 && value < 0x1p63;
  }

  private static boolean holdsNan(ValueBuffer values) {
    for (int i = 0; i < values.size(); i++) {
      if (Double.isNaN(values.doubleAt(i))) {
        return true;
      }
    }
    return false;
  }
}
