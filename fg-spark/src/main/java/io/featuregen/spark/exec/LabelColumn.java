package io.featuregen.spark.exec;

import static java.util.Objects.requireNonNull;

import io.featuregen.core.spec.KeyReader;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.NumberParser;
import io.featuregen.core.text.NumberText;
import io.featuregen.spark.catalyst.CellCopier;
import io.featuregen.spark.catalyst.PlainValues;
import io.featuregen.spark.task.BatchColumn;
import io.featuregen.spark.task.InputBatch;
import io.featuregen.spark.task.MalformedRow;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * Turns the cells of a label or a sample weight into numbers. A row without a number counts as
 * malformed, since trainers crash on such rows.
 */
final class LabelColumn implements Serializable {
  private static final long serialVersionUID = 1L;

  private final StructField input;
  private final DataType type;

  LabelColumn(StructField input, DataType type) {
    this.input = input;
    this.type = type;
  }

  DataType type() {
    return type;
  }

  /**
   * Converts a batch's cells to the label's type, and marks the rows without a valid number as
   * malformed.
   */
  BatchColumn convert(InputBatch batch, BatchColumn cells) {
    boolean unchanged = type.equals(input.dataType());
    @Nullable Object[] numbers = new Object[unchanged ? 0 : batch.rows()];
    for (int row = 0; row < batch.rows(); row++) {
      Object cell = PlainValues.of(cells.get(row), input.dataType());
      if (isMissing(cell)) {
        reject(batch, row, "has no value, which a trainer cannot take.");
      } else if (!unchanged) {
        numbers[row] = toNumber(NumberText.of(requireNonNull(cell)).trim(), batch, row);
      }
    }
    return unchanged ? cells : new CellCopier(type).ofCells(numbers);
  }

  private static boolean isMissing(@Nullable Object cell) {
    if (cell instanceof List) {
      return ((List<?>) cell).stream().anyMatch(LabelColumn::isMissing);
    }
    return cell == null || (cell instanceof Number && Double.isNaN(((Number) cell).doubleValue()));
  }

  private @Nullable Object toNumber(String text, InputBatch batch, int row) {
    String digits =
        text.equalsIgnoreCase("true") ? "1" : text.equalsIgnoreCase("false") ? "0" : text;
    Long whole = KeyReader.wholeNumber(digits);
    if (whole != null && type instanceof LongType) {
      return whole;
    }
    Double real = NumberParser.parseOrNull(digits);
    if (real == null || !Double.isFinite(real)) {
      reject(batch, row, "holds " + Messages.quote(text) + ", which is not a number.");
    } else if (type instanceof LongType) {
      reject(
          batch,
          row,
          "holds "
              + Messages.quote(text)
              + ", where the number of a class is expected. If it is meant to have fractions,"
              + " declare it as double.");
    } else {
      return real;
    }
    return null;
  }

  private void reject(InputBatch batch, int row, String problem) {
    batch.markMalformed(
        row,
        new MalformedRow(
            "The label or weight " + Messages.quote(input.name()) + " " + problem, null));
  }
}
