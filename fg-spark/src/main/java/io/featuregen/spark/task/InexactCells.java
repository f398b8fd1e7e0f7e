package io.featuregen.spark.task;

import io.featuregen.core.text.Messages;
import io.featuregen.spark.option.Options;
import org.apache.spark.sql.types.StructField;

/**
 * Finds the cells that have more digits in their source than Spark's type of their column holds.
 */
public final class InexactCells {
  private InexactCells() {}

  /**
   * Marks as malformed each row whose cell in the given column has more digits than Spark's type
   * holds.
   */
  public static void mark(InputBatch batch, int column, StructField field) {
    for (int row = 0; row < batch.rows(); row++) {
      String value = batch.column(column).inexactValue(row);
      if (value != null) {
        batch.markMalformed(
            row,
            new MalformedRow(
                "Column "
                    + Messages.quote(field.name())
                    + " holds "
                    + Messages.quote(value)
                    + ", which has more digits than Spark's "
                    + field.dataType().catalogString()
                    + ". Declaring the column a string in "
                    + Options.INPUT_SCHEMA
                    + " keeps them all.",
                null));
      }
    }
  }
}
