package io.featuregen.spark.connector;

import static java.util.Collections.emptyMap;

import io.featuregen.spark.exec.ExpectedColumns;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SourceTable;
import java.io.IOException;
import java.util.Map;

/** Opens one kind of location, such as a path or a catalog table, as a source or as a target. */
public interface Connector {
  boolean accepts(String location);

  /** Opens the partition that the options name. Rows are read only when a job runs. */
  SourceTable open(JobScope scope, String location, ExpectedColumns expected) throws IOException;

  /** Returns the target at a location, without inspecting or changing what is stored there. */
  Target target(JobScope scope, String location) throws IOException;

  /** Returns the settings that this connector needs if Spark has yet to be started. */
  default Map<String, String> startSettings() {
    return emptyMap();
  }
}
