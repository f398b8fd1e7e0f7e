package io.featuregen.spark.exec;

import static java.util.Collections.emptyIterator;

import io.featuregen.spark.catalyst.Datasets;
import io.featuregen.spark.task.PullIterator;
import java.util.Iterator;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;

/**
 * The output of one task: its rows, which are computed as they are read, and the counts that are
 * filled in meanwhile.
 */
public final class TaskOutput {
  private final int partition;
  private final Iterator<OutputBatch> batches;
  private final JobCounts counts;

  TaskOutput(int partition, Iterator<OutputBatch> batches, JobCounts counts) {
    this.partition = partition;
    this.batches = batches;
    this.counts = counts;
  }

  /** Returns an output without rows for partition 0, for a job that has no partitions. */
  public static TaskOutput empty() {
    return new TaskOutput(0, emptyIterator(), new JobCounts());
  }

  public int partition() {
    return partition;
  }

  /** The batches, which can be read once. */
  public Iterator<OutputBatch> batches() {
    return batches;
  }

  /**
   * Returns the rows as compact copies. They can be read only once, and only if {@link #batches} is
   * not read.
   */
  public Iterator<InternalRow> rows(StructType schema) {
    return Datasets.copies(PullIterator.flatMap(batches, OutputBatch::rowIterator), schema);
  }

  /** The counts of this attempt at the partition, once all of its rows have been read. */
  public JobCounts counts() {
    if (batches.hasNext()) {
      throw new IllegalStateException("Partition " + partition + " has rows that were not read");
    }
    return counts;
  }
}
