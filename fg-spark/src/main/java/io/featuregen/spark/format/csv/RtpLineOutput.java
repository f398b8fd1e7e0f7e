package io.featuregen.spark.format.csv;

import io.featuregen.core.column.ValueVector;
import io.featuregen.core.plan.MergedLayout;
import io.featuregen.spark.exec.BoundJob;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.format.text.LineBuffer;
import io.featuregen.spark.format.text.LineFormat;
import io.featuregen.spark.format.text.LineOutput;
import io.featuregen.spark.format.text.TextValues;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * Writes the text file that EasyRec's RTPInput reads: semicolons between the columns, no header and
 * no quotes. The job has already rejected the rows that this format cannot hold.
 */
public final class RtpLineOutput extends LineOutput {
  private static final long serialVersionUID = 1L;

  public RtpLineOutput(JobScope scope, BoundJob bound) {
    super(scope, bound, ".csv");
  }

  @Override
  protected LineFormat lineFormat(StructField[] fields, TextValues[] texts) {
    return new LineFormat() {
      @Override
      public void startCell(int column, LineBuffer line) {
        if (column > 0) {
          line.append(MergedLayout.BETWEEN_COLUMNS);
        }
      }

      @Override
      public void reserve(int column, @Nullable Object value, LineBuffer line) {
        line.append(value == null ? "" : texts[column].cell(value, fields[column].dataType()));
      }

      /** Writes the only feature column, which holds the merged text of all features. */
      @Override
      public void feature(int column, ValueVector entries, int entry, LineBuffer line) {
        texts[column].requireText(entries.column().values(), entries.column().start(entry));
        line.append(entries.column().values(), entries.column().start(entry));
      }
    };
  }
}
