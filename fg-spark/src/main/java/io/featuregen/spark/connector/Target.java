package io.featuregen.spark.connector;

import static java.util.Collections.emptyList;

import io.featuregen.core.plan.ReservedText;
import io.featuregen.spark.exec.BoundJob;
import io.featuregen.spark.exec.FeatureJob;
import io.featuregen.spark.exec.JobCounts;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.storage.StagedFolder;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * The destination of a run's output. Its earlier content stays untouched until {@link #publish}.
 */
public interface Target extends Closeable {
  /**
   * Restores one complete output if an earlier run died while publishing. Call this before any
   * other use of the target.
   */
  default void recover() throws IOException {}

  /** Returns the partition keys that the target's own location names, if any. */
  default List<String> ownPartitionKeys() {
    return emptyList();
  }

  /** Returns the rules for text that the target cannot store, such as its delimiters. */
  default List<ReservedText> reservedText() {
    return emptyList();
  }

  /** Checks that the target may be written, before any task runs, and claims its folder. */
  void prepare(SourceTable input, BoundJob bound) throws IOException;

  /** Returns whether the target holds a complete output. */
  boolean isWritten() throws IOException;

  /**
   * Describes the target's current content, with a line for each file, or for a whole partition,
   * that changes when the rows change. The list is empty if the target holds nothing, and absent if
   * its content cannot be determined.
   */
  Optional<List<String>> contents() throws IOException;

  /** Runs the job, stages its rows, and returns their counts. */
  JobCounts write(FeatureJob job) throws IOException;

  /** Replaces the old content with the rows that were staged. */
  void publish() throws IOException;

  /** Returns the target's name as the user would write it. */
  String name();

  /**
   * Returns a string that identifies the target: it does not depend on how the user spells the
   * location, and no other target has it.
   */
  String identity();

  /**
   * Returns the output folder if the target is a folder. The report and the rejected rows can be
   * stored there too.
   */
  default Optional<StagedFolder> folder() {
    return Optional.empty();
  }

  /**
   * Returns the folder in which the data files are published, even if that folder belongs to a
   * table.
   */
  default Optional<StagedFolder> dataFolder() {
    return folder();
  }

  /** Deletes any staged output that has not been published. */
  @Override
  default void close() {}
}
