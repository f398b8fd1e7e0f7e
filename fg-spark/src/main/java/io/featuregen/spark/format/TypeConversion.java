package io.featuregen.spark.format;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.text.ExactNumbers;
import io.featuregen.core.text.NumberParser;
import io.featuregen.spark.catalyst.CellCopier;
import io.featuregen.spark.catalyst.PlainValues;
import io.featuregen.spark.catalyst.ReaderColumn;
import io.featuregen.spark.task.BatchColumn;
import java.time.ZoneId;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.AtomicType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * Converts a column to another type. A cell whose value the conversion would change is reported as
 * an error of its row.
 */
public final class TypeConversion {
  private final DataType from;
  private final StructField to;
  private final CellConverter converter;
  private final CellCopier copier;

  // These serve the common conversion, from text or numbers to numbers, which allocates no objects.
  private final @Nullable ReaderColumn numbers;
  private final ValueVector loaded;
  private final NumberParser parser = new NumberParser();

  /**
   * Receives what is wrong with a row, worded as the end of a sentence whose subject is the row.
   */
  public interface Errors {
    void add(int row, String error);
  }

  public TypeConversion(DataType from, StructField to, ZoneId zone) {
    this.from = from;
    this.to = to;
    converter = new CellConverter(zone, CellConverter.Use.RESERVE);
    copier = new CellCopier(to.dataType());
    boolean simple =
        ReaderColumn.holds(from)
            && ReaderColumn.holds(to.dataType())
            && to.dataType() instanceof NumericType;
    numbers = simple ? new ReaderColumn(to.dataType()) : null;
    loaded = new ReaderColumn(simple ? from : DataTypes.StringType).vector();
  }

  /**
   * Whether one type can be converted to another, which requires that both have the same shape.
   * Text can be converted to any type.
   */
  static boolean isPossible(DataType from, DataType to) {
    if (TypeWidening.isSame(from, to) || from instanceof NullType || from instanceof StringType) {
      return true;
    }
    if (from instanceof ArrayType && to instanceof ArrayType) {
      return isPossible(((ArrayType) from).elementType(), ((ArrayType) to).elementType());
    }
    if (from instanceof MapType && to instanceof MapType) {
      return isPossible(((MapType) from).keyType(), ((MapType) to).keyType())
          && isPossible(((MapType) from).valueType(), ((MapType) to).valueType());
    }
    return from instanceof AtomicType && to instanceof AtomicType;
  }

  /** Converts a column of {@code rows} rows. The result is valid until the next call. */
  public BatchColumn apply(BatchColumn source, int rows, Errors errors) {
    BatchColumn converted;
    if (numbers != null) {
      convertNumbers(source, rows, numbers.vector(), errors);
      converted = numbers;
    } else {
      converted =
          copier.ofCells(
              IntStream.range(0, rows).mapToObj(row -> convert(source, row, errors)).toArray());
    }
    return new BatchColumn() {
      @Override
      public void load(int start, int end, ValueVector into) {
        converted.load(start, end, into);
      }

      @Override
      public @Nullable Object get(int row) {
        return converted.get(row);
      }

      @Override
      public @Nullable Object original(int row) {
        return source.original(row);
      }
    };
  }

  private void convertNumbers(BatchColumn source, int rows, ValueVector into, Errors errors) {
    loaded.reset();
    source.load(0, rows, loaded);
    into.reset();
    ColumnBuffer cells = loaded.column();
    ValueBuffer values = into.column().values();
    for (int row = 0; row < rows; row++) {
      if (!cells.isEmpty(row) && !addPlainNumber(cells.values(), cells.start(row), values)) {
        Number number = (Number) convert(source, row, errors);
        if (number != null && values.type().isInteger()) {
          values.addLong(number.longValue());
        } else if (number != null) {
          values.addDouble(number.doubleValue());
        }
      }
      into.column().endRow();
    }
  }

  /**
   * Adds a cell to {@code into} if it is a number that surely fits the target type, and returns
   * whether it did. All other cells are left to {@link CellConverter}, which has the full rules.
   */
  private boolean addPlainNumber(ValueBuffer cells, int index, ValueBuffer into) {
    if (!parser.read(cells, index, ValueType.DOUBLE)) {
      return false;
    }
    double size = Math.abs(parser.doubleValue());
    if (into.type().isInteger()) {
      boolean fits =
          parser.isInteger()
              && ExactNumbers.fits(parser.longValue(), Byte.SIZE * to.dataType().defaultSize());
      if (fits) {
        into.addLong(parser.longValue());
      }
      return fits;
    }
    boolean fits =
        into.type() == ValueType.DOUBLE
            ? size < 0x1p53 && (size > 0 || parser.isInteger())
            : parser.isInteger() && size < 0x1p24;
    if (fits) {
      into.addDouble(parser.doubleValue());
    }
    return fits;
  }

  private @Nullable Object convert(BatchColumn source, int row, Errors errors) {
    return converter.toInternal(
        PlainValues.of(source.get(row), from), to, error -> errors.add(row, error));
  }
}
