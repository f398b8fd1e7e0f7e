package io.featuregen.spark.job;

import io.featuregen.core.column.Field;
import io.featuregen.core.plan.Execution;
import io.featuregen.spark.catalyst.OutputRows;
import io.featuregen.spark.catalyst.RowBatch;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/** Adjacent rows of a task with their features. It is valid until the next one is fetched. */
public final class Chunk {
  private final RowBatch batch;
  private final int from;
  private final int rows;
  private final Execution execution;
  private final OutputRows output;

  Chunk(RowBatch batch, int from, int rows, Execution execution, OutputRows output) {
    this.batch = batch;
    this.from = from;
    this.rows = rows;
    this.execution = execution;
    this.output = output;
  }

  public int rows() {
    return rows;
  }

  /** The feature columns, in output order. */
  public List<Field> features() {
    return execution.outputs();
  }

  public InternalRow reserves(int row) {
    return output.reserves(batch, from + row);
  }

  Iterator<InternalRow> asRows() {
    return new Pull<InternalRow>() {
      private int row;

      @Override
      protected @Nullable InternalRow pull() {
        return row < rows ? output.row(batch, from + row, row++) : null;
      }
    };
  }
}
