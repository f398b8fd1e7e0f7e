package io.featuregen.spark.io;

/** What a run may do to an existing table. */
public enum TableOption {
  /** Replace the rows of the partition. */
  OVERWRITE,
  /** Drop the table and create it anew. */
  RECREATE
}
