package io.featuregen.spark.connector;

import static java.util.Collections.emptyMap;

import io.featuregen.spark.exec.ExpectedColumns;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SourceTable;
import java.io.IOException;
import java.util.Map;

/** One kind of location, as a source and as a target. */
public interface Connector {
  boolean accepts(String location);

  /** Opens the partition that the options name. Rows are read only when a job runs. */
  SourceTable open(JobScope scope, String location, ExpectedColumns expected) throws IOException;

  /** A target that has not been looked at yet. */
  Target target(JobScope scope, String location) throws IOException;

  /** What Spark should be started with, where it is not running yet. */
  default Map<String, String> startSettings() {
    return emptyMap();
  }
}
