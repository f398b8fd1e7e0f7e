package io.featuregen.spark.exec;

import static java.util.Collections.emptyIterator;

import io.featuregen.spark.catalyst.Datasets;
import io.featuregen.spark.task.PullIterator;
import java.util.Iterator;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;

/** The rows of one partition, not yet computed, and the counts that computing them fills in. */
public final class TaskOutput {
  private final int partition;
  private final Iterator<OutputBatch> batches;
  private final JobCounts counts;

  TaskOutput(int partition, Iterator<OutputBatch> batches, JobCounts counts) {
    this.partition = partition;
    this.batches = batches;
    this.counts = counts;
  }

  /** The first partition of a job that has no rows. */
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

  /** The rows, as compact copies. They can be read once, instead of the batches. */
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
