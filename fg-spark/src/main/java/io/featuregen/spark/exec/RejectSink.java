package io.featuregen.spark.exec;

import io.featuregen.spark.task.InputBatch;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.SortedMap;
import org.apache.spark.sql.types.StructType;

/** Receives the rows that a job rejects. The sink is serialized and sent to the tasks. */
public interface RejectSink extends Serializable {
  /**
   * A sink that drops the rejected rows. It suits a job that only looks at its input, and so loses
   * nothing by skipping rows.
   */
  RejectSink DISCARDED = (schema, partition, attempt) -> (batch, reasons) -> {};

  /** Starts the file of one attempt at a partition, for batches of the given schema. */
  Writer open(StructType schema, int partition, long attempt) throws IOException;

  /** Whether the job must read all columns, so that a rejected row can be kept whole. */
  default boolean needsAllColumns() {
    return false;
  }

  /** Writes the rejected rows of one task attempt. */
  interface Writer extends Closeable {
    /**
     * Writes the rejected rows of a batch. {@code reasons} maps the index of each such row to the
     * reason for rejecting it.
     */
    void write(InputBatch batch, SortedMap<Integer, String> reasons) throws IOException;

    @Override
    default void close() throws IOException {}
  }
}
