package io.featuregen.spark.catalyst;

import static java.util.stream.Collectors.toList;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.LittleEndian;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.text.Bytes;
import io.featuregen.spark.task.BatchColumn;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.unsafe.Platform;
import org.jspecify.annotations.Nullable;

/**
 * Spark's {@link UnsafeRow}s, copied one after another into a buffer that is reused. The text of a
 * batch is read from that buffer without a further copy.
 */
final class GatheredRows {
  private final int fields;

  /**
   * The offset of the first field within a row. A row starts with a null bit for each field,
   * followed by eight bytes for each field.
   */
  private final int wordsOffset;

  /** The fields that hold text, arrays or maps. */
  private final int[] variableFields;

  private final List<BatchColumn> columns;
  private byte[] bytes = new byte[1 << 16];
  private int[] starts = new int[64];
  private int[] offsets = {};
  private int rows;

  GatheredRows(List<DataType> types) {
    fields = types.size();
    wordsOffset = UnsafeRow.calculateBitSetWidthInBytes(fields);
    variableFields =
        IntStream.range(0, fields)
            .filter(i -> types.get(i) instanceof StringType || isNested(types.get(i)))
            .toArray();
    columns = IntStream.range(0, fields).mapToObj(i -> column(i, types.get(i))).collect(toList());
  }

  /**
   * Returns a view of each field as a column. The views stay valid across batches, and always have
   * the rows that are currently gathered.
   */
  List<BatchColumn> columns() {
    return columns;
  }

  int rows() {
    return rows;
  }

  int bytes() {
    return starts[rows];
  }

  void reset() {
    rows = 0;
  }

  void add(UnsafeRow row) {
    int end = Math.addExact(starts[rows], row.getSizeInBytes());
    if (end > bytes.length - ValueBuffer.PADDING) {
      bytes = Arrays.copyOf(bytes, Math.addExact(end, Math.min(end, 1 << 24)));
    }
    row.writeToMemory(bytes, (long) Platform.BYTE_ARRAY_OFFSET + starts[rows]);
    starts = rows + 1 == starts.length ? Arrays.copyOf(starts, 2 * starts.length) : starts;
    starts[++rows] = end;
    if (rows > 1) {
      shareRepeatedCells(rows - 1);
    }
  }

  private BatchColumn column(int field, DataType type) {
    UnsafeRow view = new UnsafeRow(fields);
    BatchColumn general =
        new CellCopier(type)
            .column(
                row -> {
                  view.pointTo(
                      bytes,
                      (long) Platform.BYTE_ARRAY_OFFSET + starts[row],
                      starts[row + 1] - starts[row]);
                  return view;
                },
                row -> field);
    boolean nested = isNested(type);
    boolean plain =
        type instanceof StringType || type instanceof LongType || type instanceof DoubleType;
    if (!nested && !plain) {
      return general;
    }
    return new BatchColumn() {
      @Override
      public void load(int from, int to, ValueVector into) {
        if (nested) {
          loadNested(field, general, from, to, into);
        } else {
          loadPlain(field, from, to, into.column());
        }
      }

      @Override
      public @Nullable Object get(int row) {
        return general.get(row);
      }
    };
  }

  private void loadPlain(int field, int from, int to, ColumnBuffer column) {
    ValueBuffer values = column.values();
    ValueType type = values.type();
    if (type == ValueType.STRING) {
      values.resetToBorrow(bytes);
    }
    offsets = offsets.length <= to - from ? new int[to - from + 1] : offsets;
    for (int row = from; row < to; row++) {
      if (!isNull(row, field)) {
        long word = word(row, field);
        if (type == ValueType.STRING) {
          values.addRange(start(row, word), start(row, word) + (int) word);
        } else if (type == ValueType.DOUBLE) {
          values.addDouble(Double.longBitsToDouble(word));
        } else {
          values.addLong(word);
        }
      }
      offsets[row - from + 1] = values.size();
    }
    column.addRows(offsets, to - from);
  }

  /**
   * Loads a column of arrays or maps. A cell that shares its bytes with the previous row is
   * repeated instead of decoded again.
   */
  private void loadNested(int field, BatchColumn general, int from, int to, ValueVector into) {
    for (int row = from; row < to; row++) {
      if (row > from
          && length(row, field) > 0
          && length(row - 1, field) > 0
          && start(row, word(row, field)) == start(row - 1, word(row - 1, field))) {
        into.repeatLastRow();
      } else {
        general.load(row, row + 1, into);
      }
    }
  }

  /**
   * Points each cell that equals the cell above it at that cell's bytes. Rows that come from a join
   * repeat their user's cells, and comparing them is cheap only now, while both rows are in the
   * processor's cache.
   */
  private void shareRepeatedCells(int row) {
    for (int field : variableFields) {
      int length = length(row, field);
      if (length > 0 && length == length(row - 1, field)) {
        int above = start(row - 1, word(row - 1, field));
        if (Bytes.equal(bytes, start(row, word(row, field)), bytes, above, length)) {
          LittleEndian.putLong(
              bytes, wordAt(row, field), (long) (above - starts[row]) << Integer.SIZE | length);
        }
      }
    }
  }

  /** The bytes of a variable-length cell, which are 0 for a null. */
  private int length(int row, int field) {
    return isNull(row, field) ? 0 : (int) word(row, field);
  }

  private boolean isNull(int row, int field) {
    return (bytes[starts[row] + (field >>> 3)] >>> (field & 7) & 1) != 0;
  }

  /**
   * Returns the eight bytes of a field. They hold a number, or for a variable-length cell its
   * offset from the row's start in the high half and its length in the low half.
   */
  private long word(int row, int field) {
    return LittleEndian.getLong(bytes, wordAt(row, field));
  }

  private int wordAt(int row, int field) {
    return starts[row] + wordsOffset + field * Long.BYTES;
  }

  private int start(int row, long word) {
    return starts[row] + (int) (word >>> Integer.SIZE);
  }

  private static boolean isNested(DataType type) {
    return type instanceof ArrayType || type instanceof MapType;
  }
}
