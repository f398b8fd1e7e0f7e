package io.featuregen.spark.format.jsonl;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.ValueVector;
import io.featuregen.spark.catalyst.CellCopier;
import io.featuregen.spark.catalyst.ReaderColumn;
import io.featuregen.spark.format.CellConverter;
import io.featuregen.spark.format.JsonValues;
import io.featuregen.spark.task.BatchColumn;
import java.io.IOException;
import java.io.Serializable;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.function.Consumer;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** One column of a batch of JSON Lines, while it is being filled. */
abstract class JsonColumn {
  /** How a column is to be read. */
  static final class Plan implements Serializable {
    private static final long serialVersionUID = 1L;
    final StructField field;
    private final boolean direct;
    private final boolean readByFeatures;
    private final ZoneId zone;

    /**
     * Creates the plan of a column. {@code direct} says that all its values are scalars that
     * already have the column's type.
     */
    Plan(StructField field, boolean direct, boolean readByFeatures, ZoneId zone) {
      this.field = field;
      this.direct = direct;
      this.readByFeatures = readByFeatures;
      this.zone = zone;
    }

    /** Creates a column that shares the batch's buffer of text. */
    JsonColumn newColumn(ValueBuffer text) {
      return direct ? new Direct(field, text) : new Converted(this);
    }
  }

  /**
   * Sets a row's cell to the value at which the parser stands, replacing any earlier value of the
   * cell.
   */
  abstract void set(int row, JsonParser parser, Consumer<String> errors) throws IOException;

  /**
   * Sets a row's cell to the value of an object's member, replacing any earlier value of the cell.
   * Adding {@code shift} to an offset in the object's line gives the offset in the batch's text.
   */
  abstract void set(int row, FlatObject object, int member, int shift, Consumer<String> errors);

  /**
   * Returns the column of a batch, in which cells that were not set are null, and starts the next
   * batch.
   */
  abstract BatchColumn finish(int rows);

  /** A column whose values go from the parser into a vector without becoming objects. */
  private static final class Direct extends JsonColumn {
    private static final String CHANGED = "has changed since its type was found";

    private final ReaderColumn column;
    private final ValueType type;
    private final ValueBuffer text;

    /**
     * Each row's integer, the bits of its double, or the start and end of its text in the high and
     * low half.
     */
    private long[] cells = {};

    /** For each row, 1 if it has a value and 0 if it is null. */
    private byte[] counts = {};

    private int[] offsets = {};

    Direct(StructField field, ValueBuffer text) {
      this.column = new ReaderColumn(field.dataType());
      this.type = column.vector().type().valueType();
      this.text = text;
    }

    /**
     * Sets a row's cell. A value of another type than the column's can only occur in a line that
     * turns out to be malformed further on.
     */
    @Override
    void set(int row, JsonParser parser, Consumer<String> errors) throws IOException {
      JsonToken token = parser.currentToken();
      put(row, 0, 0);
      if (type == ValueType.STRING && token == JsonToken.VALUE_STRING) {
        addText(parser, text, errors);
        put(row, range(text.start(text.size() - 1), text.end(text.size() - 1)), 1);
      } else if (type.isInteger() && (token.isBoolean() || token.isNumeric())) {
        put(row, parser.getValueAsLong(), 1);
      } else if (type.isFloating() && token.isNumeric()) {
        put(row, Double.doubleToRawLongBits(parser.getDoubleValue()), 1);
      } else if (token != JsonToken.VALUE_NULL) {
        errors.accept(CHANGED);
        parser.skipChildren();
      }
    }

    @Override
    void set(int row, FlatObject object, int member, int shift, Consumer<String> errors) {
      FlatObject.Kind kind = object.kind(member);
      if (kind == FlatObject.Kind.NULL) {
        put(row, 0, 0);
      } else if ((kind == FlatObject.Kind.TEXT) != (type == ValueType.STRING)
          || (kind == FlatObject.Kind.FRACTION && type.isInteger())) {
        errors.accept(CHANGED);
      } else if (kind == FlatObject.Kind.TEXT) {
        put(row, range(shift + object.starts[member], shift + object.ends[member]), 1);
      } else if (type.isInteger()) {
        put(row, object.integers[member], 1);
      } else {
        put(
            row,
            Double.doubleToRawLongBits(
                kind == FlatObject.Kind.FRACTION
                    ? object.fraction(member)
                    : (double) object.integers[member]),
            1);
      }
    }

    @Override
    BatchColumn finish(int rows) {
      put(rows, 0, 0);
      offsets = offsets.length <= rows ? new int[cells.length] : offsets;
      int count = 0;
      // A null cell is moved too, and the next value overwrites it.
      for (int row = 0; row < rows; row++) {
        cells[count] = cells[row];
        count += counts[row];
        offsets[row + 1] = count;
      }
      Arrays.fill(counts, 0, rows, (byte) 0);
      column.vector().reset();
      addValues(count, column.vector().column().values());
      column.vector().column().addRows(offsets, rows);
      return column;
    }

    private void addValues(int count, ValueBuffer values) {
      if (type == ValueType.STRING) {
        values.resetToBorrow(text);
      }
      for (int i = 0; i < count; i++) {
        if (type == ValueType.STRING) {
          values.addRange((int) (cells[i] >>> Integer.SIZE), (int) cells[i]);
        } else if (type.isInteger()) {
          values.addLong(cells[i]);
        } else {
          values.addDouble(Double.longBitsToDouble(cells[i]));
        }
      }
    }

    private void put(int row, long cell, int count) {
      if (row >= cells.length) {
        cells = Arrays.copyOf(cells, 2 * row + 1);
        counts = Arrays.copyOf(counts, cells.length);
      }
      cells[row] = cell;
      counts[row] = (byte) count;
    }

    private static long range(int from, int to) {
      return (long) from << Integer.SIZE | to;
    }

    private static void addText(JsonParser parser, ValueBuffer values, Consumer<String> errors)
        throws IOException {
      char[] characters = parser.getTextCharacters();
      int from = parser.getTextOffset();
      int length = parser.getTextLength();
      int bits = 0;
      for (int i = from; i < from + length; i++) {
        bits |= characters[i];
      }
      if (bits >= 0x80) {
        values.addString(requireWhole(parser.getText(), errors));
        return;
      }
      int at = values.reserve(length) - from;
      byte[] bytes = values.bytes();
      for (int i = from; i < from + length; i++) {
        bytes[at + i] = (byte) characters[i];
      }
      values.endText();
    }

    private static String requireWhole(String text, Consumer<String> errors) {
      if (text.codePoints().anyMatch(code -> Character.getType(code) == Character.SURROGATE)) {
        errors.accept("has half of a surrogate pair, which is no character");
      }
      return text;
    }
  }

  /**
   * A column whose values are parsed into objects and then converted. It serves nested values,
   * declared types and mixed types.
   */
  private static final class Converted extends JsonColumn {
    private final StructField field;
    private final boolean asJson;
    private final CellCopier copier;
    private final CellConverter forReserves;
    private final @Nullable CellConverter forFeatures;
    private @Nullable Object[] stored = {};
    private @Nullable Object[] read = {};

    Converted(Plan plan) {
      field = plan.field;
      asJson = JsonValues.isTextField(field);
      copier = new CellCopier(field.dataType());
      forReserves = new CellConverter(plan.zone, CellConverter.Use.RESERVE);
      forFeatures =
          plan.readByFeatures ? new CellConverter(plan.zone, CellConverter.Use.FEATURE) : null;
    }

    @Override
    void set(int row, JsonParser parser, Consumer<String> errors) throws IOException {
      setParsed(row, JsonValues.read(parser, parser.currentToken()), errors);
    }

    @Override
    void set(int row, FlatObject object, int member, int shift, Consumer<String> errors) {
      setParsed(row, object.value(member), errors);
    }

    private void setParsed(int row, @Nullable Object parsed, Consumer<String> errors) {
      if (row >= stored.length) {
        stored = Arrays.copyOf(stored, 2 * row + 1);
        read = Arrays.copyOf(read, stored.length);
      }
      Object value = asJson && parsed != null ? JsonValues.json(parsed) : parsed;
      stored[row] = forReserves.toInternal(value, field, errors);
      read[row] = forFeatures == null ? stored[row] : forFeatures.toInternal(value, field, errors);
    }

    @Override
    BatchColumn finish(int rows) {
      BatchColumn asStored = copier.ofCells(Arrays.copyOf(stored, rows));
      BatchColumn asRead = copier.ofCells(Arrays.copyOf(read, rows));
      Arrays.fill(stored, null);
      Arrays.fill(read, null);
      return new BatchColumn() {
        @Override
        public void load(int from, int to, ValueVector into) {
          asRead.load(from, to, into);
        }

        @Override
        public void loadStored(int from, int to, ValueVector into) {
          asStored.load(from, to, into);
        }

        @Override
        public @Nullable Object get(int row) {
          return asStored.get(row);
        }

        @Override
        public BatchColumn asRead() {
          return asRead;
        }
      };
    }
  }
}
