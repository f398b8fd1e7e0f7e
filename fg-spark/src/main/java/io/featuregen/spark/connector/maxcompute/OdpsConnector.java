package io.featuregen.spark.connector.maxcompute;

import static java.util.Collections.singletonMap;

import io.featuregen.spark.connector.Connector;
import io.featuregen.spark.exec.ExpectedColumns;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SourceTable;
import java.util.Map;

/** MaxCompute tables, written {@code odps://project/table}. */
public final class OdpsConnector implements Connector {
  @Override
  public boolean accepts(String location) {
    return location.startsWith(TableName.SCHEME);
  }

  @Override
  public SourceTable open(JobScope scope, String location, ExpectedColumns expected) {
    return new OdpsSource(scope, new TableName(location));
  }

  @Override
  public OdpsTarget target(JobScope scope, String location) {
    return new OdpsTarget(scope, new TableName(location));
  }

  /**
   * Turns off Spark's speculation, because two attempts to upload one block must not run at once.
   */
  @Override
  public Map<String, String> startSettings() {
    return singletonMap("spark.speculation", "false");
  }
}
