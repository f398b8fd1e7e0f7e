package io.featuregen.spark.connector;

import io.featuregen.spark.exec.Binding;
import io.featuregen.spark.exec.FeatureJob;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.storage.StagedFolder;
import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;

/** Where the features go. Until {@link #publish}, what it held before is untouched. */
public interface Target extends Closeable {
  /**
   * Brings back one whole output, if an earlier run died while it published. This comes before all
   * else.
   */
  default void recover() throws IOException {}

  /** Refuses a target that may not be written, before any task runs. */
  void prepare(SourceTable input, Binding binding) throws IOException;

  /** Whether it holds an output. */
  boolean isWritten() throws IOException;

  /** Runs the job, and stages its rows. */
  void write(FeatureJob job) throws IOException;

  /** Replaces the old content with the rows that were staged. */
  void publish() throws IOException;

  /** The target as the user would name it. */
  String name();

  /**
   * For a target that is a folder, that folder, which can also take the report and rejected rows.
   */
  default Optional<StagedFolder> folder() {
    return Optional.empty();
  }

  /** Clears away whatever was staged. */
  @Override
  default void close() {}
}
