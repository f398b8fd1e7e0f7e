package io.featuregen.spark.job;

import io.featuregen.spark.catalyst.RowBatch;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import org.apache.spark.sql.types.StructType;

/** Where a run sets rows aside. It travels to the tasks. */
public interface Rejects extends Serializable {
  /** For a job that only looks at its input, and so loses nothing by skipping rows. */
  Rejects DISCARDED = (schema, partition, attempt) -> (batch, row, reason) -> {};

  /** Starts the file of one task attempt, for batches of the given schema. */
  RejectFile open(StructType schema, int partition, long attempt) throws IOException;

  /** The rejected rows of one task attempt. */
  interface RejectFile extends Closeable {
    void write(RowBatch batch, int row, String reason) throws IOException;

    @Override
    default void close() throws IOException {}
  }
}
