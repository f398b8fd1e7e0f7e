package io.featuregen.spark.connector;

import io.featuregen.core.error.FgException;

/**
 * Thrown if the source lacks the requested partition. A backfill reports all missing partitions
 * together.
 */
public final class MissingPartitionException extends FgException {
  private static final long serialVersionUID = 1L;

  public MissingPartitionException(String message) {
    super(message);
  }
}
