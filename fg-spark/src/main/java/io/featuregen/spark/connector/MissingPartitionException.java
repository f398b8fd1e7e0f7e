package io.featuregen.spark.connector;

import io.featuregen.core.error.FgException;

/** The source has no such partition. A backfill names all of these together. */
public final class MissingPartitionException extends FgException {
  private static final long serialVersionUID = 1L;

  public MissingPartitionException(String message) {
    super(message);
  }
}
