package io.featuregen.spark.exec;

import io.featuregen.spark.task.InputBatch;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.SortedMap;
import org.apache.spark.sql.types.StructType;

/** Where a job sets rows aside. It travels to the tasks. */
public interface RejectSink extends Serializable {
  /** For a job that only looks at its input, and so loses nothing by skipping rows. */
  RejectSink DISCARDED = (schema, partition, attempt) -> (batch, reasons) -> {};

  /** Starts the file of one attempt at a partition, for batches of the given schema. */
  Writer open(StructType schema, int partition, long attempt) throws IOException;

  /** Whether the job must read all columns, so that a rejected row can be kept whole. */
  default boolean needsAllColumns() {
    return false;
  }

  /** The rejected rows of one attempt. */
  interface Writer extends Closeable {
    /**
     * Writes some rows of a batch. The map leads from each row to the reason why it is rejected.
     */
    void write(InputBatch batch, SortedMap<Integer, String> reasons) throws IOException;

    @Override
    default void close() throws IOException {}
  }
}
