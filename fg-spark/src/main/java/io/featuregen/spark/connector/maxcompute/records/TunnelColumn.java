package io.featuregen.spark.connector.maxcompute.records;

import com.aliyun.odps.OdpsType;
import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.error.FgException;
import io.featuregen.core.text.NumberText;
import io.featuregen.spark.task.BatchColumn;
import java.math.BigDecimal;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;

/** One column of a batch of records, which is decoded from their bytes when it is asked for. */
final class TunnelColumn implements BatchColumn {
  private static final int NULL = 0;

  private final WireType type;
  private final DataType sparkType;
  private final boolean shiftsDates;
  private final WireReader input = new WireReader();
  private final ValueBuffer keys = ValueBuffer.unbounded();
  private int[] offsets = {};

  /**
   * The offset of each row's value in the buffer, or 0 for null. Equal nested cells of neighbouring
   * rows have the same offset.
   */
  private final int[] starts;

  TunnelColumn(WireType type, DataType sparkType, boolean shiftsDates, int[] starts) {
    this.type = type;
    this.sparkType = sparkType;
    this.shiftsDates = shiftsDates;
    this.starts = starts;
  }

  static void requireWellFormedMap(boolean wellFormed) {
    if (!wellFormed) {
      throw new FgException("A map from MaxCompute has a null key, or not one value for each key.");
    }
  }

  void moveTo(byte[] bytes) {
    input.bytes = bytes;
  }

  @Override
  public void load(int from, int to, ValueVector into) {
    ColumnBuffer column = into.column();
    borrowText(column.values());
    if (!type.isNested()) {
      loadSingleValues(from, to, column);
      return;
    }
    if (into.type().isMap()) {
      borrowText(column.mapValues());
    }
    for (int row = from; row < to; row++) {
      input.at = starts[row];
      if (row > from && starts[row] == starts[row - 1]) {
        into.repeatLastRow();
      } else if (into.type().isStepped()) {
        for (long steps = starts[row] == NULL ? 0 : input.smallVarint(); steps > 0; steps--) {
          addStep(type.parts[0], input.flag(), column);
        }
        into.endSequence();
      } else {
        addStep(type, starts[row] == NULL, column);
      }
    }
  }

  @Override
  public @Nullable Object get(int row) {
    return starts[row] == NULL ? null : original(row).toSpark(sparkType);
  }

  @Override
  public ExactCell original(int row) {
    input.at = starts[row];
    return new ExactCell(starts[row] == NULL ? null : ExactCell.read(type, input, shiftsDates));
  }

  @Override
  public @Nullable String inexactValue(int row) {
    ExactCell cell = original(row);
    return cell.losesDigitsIn(sparkType) ? cell.toString() : null;
  }

  private void borrowText(ValueBuffer values) {
    if (values.type() == ValueType.STRING) {
      values.resetToBorrow(input.bytes);
    }
  }

  private void loadSingleValues(int from, int to, ColumnBuffer column) {
    ValueBuffer values = column.values();
    offsets = offsets.length <= to - from ? new int[to - from + 1] : offsets;
    for (int row = from; row < to; row++) {
      input.at = starts[row];
      if (input.at != NULL) {
        addValue(type, values);
      }
      offsets[row - from + 1] = values.size();
    }
    column.addRows(offsets, to - from);
  }

  /** Adds a single value, a list or a map as a row of the column. Null elements are left out. */
  private void addStep(WireType step, boolean isNull, ColumnBuffer column) {
    if (!isNull && step.layout == WireType.Layout.MAP) {
      addEntries(step, column);
    } else if (!isNull && step.layout == WireType.Layout.ARRAY) {
      addElements(step.parts[0], column.values());
    } else if (!isNull) {
      addValue(step, column.values());
    }
    column.endRow();
  }

  /**
   * Adds the elements of an array to a buffer, except the null ones. Returns the array's length,
   * nulls included.
   */
  private long addElements(WireType element, ValueBuffer into) {
    long count = input.smallVarint();
    for (long i = 0; i < count; i++) {
      if (!input.flag()) {
        addValue(element, into);
      }
    }
    return count;
  }

  private void addEntries(WireType map, ColumnBuffer column) {
    int start = input.at;
    long count = addElements(map.parts[0], column.values());
    requireWellFormedMap(column.values().size() - column.pendingStart() == count);
    int valuesStart = input.at;
    requireWellFormedMap(addElements(map.parts[1], column.mapValues()) == count);
    if (column.mapValues().size() == column.values().size()) {
      return;
    }
    // Some values are null. Their entries are left out, which takes a second pass.
    column.discardPending();
    keys.reset(column.values().type());
    input.at = start;
    addElements(map.parts[0], keys);
    input.at = valuesStart;
    input.smallVarint();
    for (int i = 0; i < count; i++) {
      if (!input.flag()) {
        column.values().add(keys, i);
        addValue(map.parts[1], column.mapValues());
      }
    }
  }

  private void addValue(WireType value, ValueBuffer into) {
    WireType.Layout layout = value.layout;
    if (layout == WireType.Layout.BYTES && value.odpsType != OdpsType.DECIMAL) {
      int length = (int) input.smallVarint();
      into.addText(input.bytes, input.at, input.at + length);
      input.at += length;
    } else if (layout == WireType.Layout.DOUBLE) {
      into.addDouble(Double.longBitsToDouble(input.fixed64()));
    } else if (layout == WireType.Layout.FLOAT) {
      into.addDouble(Float.intBitsToFloat(input.fixed32()));
    } else if (into.type().isInteger()) {
      into.addLong(layout == WireType.Layout.BOOLEAN ? (input.flag() ? 1 : 0) : input.signed());
    } else {
      into.addString(text(value));
    }
  }

  /**
   * Reads a value as text. A decimal keeps every digit but no trailing zeros, like a decimal from
   * any other source.
   */
  private String text(WireType value) {
    Object read = ExactCell.read(value, input, shiftsDates);
    BigDecimal decimal = value.odpsType == OdpsType.DECIMAL ? ExactCell.decimal(read) : null;
    return NumberText.of(
        decimal != null
            ? decimal
            : read instanceof StoredDateTime ? ((StoredDateTime) read).toInstant() : read);
  }
}
