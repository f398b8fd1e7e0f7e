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

/** Where the features go. Until {@link #publish}, what it held before is untouched. */
public interface Target extends Closeable {
  /**
   * Brings back one whole output, if an earlier run died while it published. This comes before all
   * else.
   */
  default void recover() throws IOException {}

  /** The keys of a partition that the target's own location names. */
  default List<String> ownPartitionKeys() {
    return emptyList();
  }

  /** The text that the target cannot hold. */
  default List<ReservedText> reservedText() {
    return emptyList();
  }

  /** Refuses a target that may not be written, before any task runs, and claims its folder. */
  void prepare(SourceTable input, BoundJob bound) throws IOException;

  /** Whether it holds a complete output. */
  boolean isWritten() throws IOException;

  /**
   * What it holds now: a line for each file, or for a whole partition, that changes when rows do.
   * The list is empty if it holds nothing, and absent if this cannot be told.
   */
  Optional<List<String>> contents() throws IOException;

  /** Runs the job, stages its rows, and returns their counts. */
  JobCounts write(FeatureJob job) throws IOException;

  /** Replaces the old content with the rows that were staged. */
  void publish() throws IOException;

  /** The target as the user would name it. */
  String name();

  /**
   * The target in a form that is the same however the user names it, and that no other target has.
   */
  String identity();

  /**
   * For a target that is a folder, that folder, which can also take the report and rejected rows.
   */
  default Optional<StagedFolder> folder() {
    return Optional.empty();
  }

  /** The folder that is published, also where it belongs to a table. */
  default Optional<StagedFolder> dataFolder() {
    return folder();
  }

  /** Clears away whatever was staged. */
  @Override
  default void close() {}
}
