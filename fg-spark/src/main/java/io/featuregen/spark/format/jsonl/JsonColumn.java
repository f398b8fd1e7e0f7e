package io.featuregen.spark.format.jsonl;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.featuregen.core.column.ColumnBuffer;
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
import java.util.ArrayList;
import java.util.List;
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

    JsonColumn newColumn() {
      return direct ? new Direct(field) : new Converted(this);
    }
  }

  abstract void reset();

  /**
   * Sets the current row's cell to the value at which the parser stands, replacing any earlier
   * value of the cell.
   */
  abstract void set(JsonParser parser, Consumer<String> errors) throws IOException;

  /**
   * Sets the current row's cell to the value of an object's member, replacing any earlier value of
   * the cell.
   */
  abstract void set(FlatObject object, int member, Consumer<String> errors);

  abstract void endRow();

  abstract BatchColumn finish();

  /** A column whose values go from the parser straight into a vector. */
  private static final class Direct extends JsonColumn {
    private static final String CHANGED = "has changed since its type was found";

    private final ReaderColumn cells;
    private final ColumnBuffer column;

    Direct(StructField field) {
      cells = new ReaderColumn(field.dataType());
      column = cells.vector().column();
    }

    @Override
    void reset() {
      cells.vector().reset();
    }

    /**
     * Sets the current row's cell. A value of another type than the column's can only occur in a
     * line that turns out to be malformed further on.
     */
    @Override
    void set(JsonParser parser, Consumer<String> errors) throws IOException {
      column.discardPending();
      ValueBuffer values = column.values();
      JsonToken token = parser.currentToken();
      if (values.type() == ValueType.STRING && token == JsonToken.VALUE_STRING) {
        addText(parser, values, errors);
      } else if (values.type().isInteger() && (token.isBoolean() || token.isNumeric())) {
        values.addLong(parser.getValueAsLong());
      } else if (values.type().isFloating() && token.isNumeric()) {
        values.addDouble(parser.getDoubleValue());
      } else if (token != JsonToken.VALUE_NULL) {
        errors.accept(CHANGED);
        parser.skipChildren();
      }
    }

    @Override
    void set(FlatObject object, int member, Consumer<String> errors) {
      ValueBuffer values = column.values();
      if (values.size() > column.pendingStart()) {
        column.discardPending();
      }
      FlatObject.Kind kind = object.kind(member);
      if (kind == FlatObject.Kind.NULL) {
        return;
      }
      if ((kind == FlatObject.Kind.TEXT) != (values.type() == ValueType.STRING)
          || (kind == FlatObject.Kind.FRACTION && values.type().isInteger())) {
        errors.accept(CHANGED);
      } else if (kind == FlatObject.Kind.TEXT) {
        values.addPaddedText(object.bytes, object.starts[member], object.ends[member]);
      } else if (values.type().isInteger()) {
        values.addLong(object.integers[member]);
      } else {
        values.addDouble(
            kind == FlatObject.Kind.FRACTION
                ? object.fraction(member)
                : (double) object.integers[member]);
      }
    }

    @Override
    void endRow() {
      column.endRow();
    }

    @Override
    BatchColumn finish() {
      return cells;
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
    private final List<@Nullable Object> stored = new ArrayList<>();
    private final List<@Nullable Object> read = new ArrayList<>();
    private @Nullable Object storedCell;
    private @Nullable Object readCell;

    Converted(Plan plan) {
      field = plan.field;
      asJson = JsonValues.isTextField(field);
      copier = new CellCopier(field.dataType());
      forReserves = new CellConverter(plan.zone, CellConverter.Use.RESERVE);
      forFeatures =
          plan.readByFeatures ? new CellConverter(plan.zone, CellConverter.Use.FEATURE) : null;
    }

    @Override
    void reset() {
      stored.clear();
      read.clear();
    }

    @Override
    void set(JsonParser parser, Consumer<String> errors) throws IOException {
      setParsed(JsonValues.read(parser, parser.currentToken()), errors);
    }

    @Override
    void set(FlatObject object, int member, Consumer<String> errors) {
      setParsed(object.value(member), errors);
    }

    private void setParsed(@Nullable Object parsed, Consumer<String> errors) {
      Object value = asJson && parsed != null ? JsonValues.json(parsed) : parsed;
      storedCell = forReserves.toInternal(value, field, errors);
      readCell = forFeatures == null ? storedCell : forFeatures.toInternal(value, field, errors);
    }

    @Override
    void endRow() {
      stored.add(storedCell);
      read.add(readCell);
      storedCell = null;
      readCell = null;
    }

    @Override
    BatchColumn finish() {
      BatchColumn asStored = copier.ofCells(stored.toArray());
      BatchColumn asRead = copier.ofCells(read.toArray());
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
