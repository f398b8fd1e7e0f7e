package io.featuregen.spark.io;

import io.featuregen.spark.fs.StagedFolder;
import io.featuregen.spark.job.FeatureJob;
import java.io.Closeable;
import java.io.IOException;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A place for features. Until {@link #publish}, what it held before is untouched. */
public interface DataSink extends Closeable {
  /** Refuses a target that may not be written, before any task runs. */
  void prepare(SparkSession spark, Samples input, StructType schema) throws IOException;

  /** Runs the job, and keeps its rows aside. */
  void write(FeatureJob job) throws IOException;

  /** Replaces the old content with the rows that were written. */
  void publish() throws IOException;

  /** The target as the user would name it. */
  String name();

  /** For a target that is a folder, that folder, which can also take the report. */
  default @Nullable StagedFolder folder() {
    return null;
  }

  /** Clears away whatever was kept aside. */
  @Override
  void close() throws IOException;
}
