package io.featuregen.spark.exec;

import io.featuregen.core.error.FgException;

/**
 * Thrown if Spark has computed a partition twice, and the input gave different rows the second
 * time.
 */
public final class RowsChangedException extends FgException {
  private static final long serialVersionUID = 1L;

  public RowsChangedException() {
    super(
        "Spark had to compute a part of the input again, as it does when an executor is lost, and"
            + " this input does not give the same rows each time. Nothing was published. Run again,"
            + " or save the input as a table first.");
  }
}
