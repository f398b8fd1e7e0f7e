package io.featuregen.spark.run;

import io.featuregen.core.text.Numbers;
import io.featuregen.spark.connector.maxcompute.OdpsConnector;
import io.featuregen.spark.connector.maxcompute.OdpsTarget;
import io.featuregen.spark.exec.BoundJob;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.option.Options;
import java.io.IOException;
import java.util.List;

/**
 * {@code featuregen create-table}: creates the MaxCompute table that a run would write, without
 * running it.
 */
public final class TableCreation {
  private TableCreation() {}

  /**
   * Creates the table and returns a line to print. Under {@code --print-ddl}, only returns the
   * CREATE TABLE statement.
   */
  public static String execute(JobScope scope) throws IOException {
    OdpsTarget target = new OdpsConnector().target(scope, scope.get(Options.OUTPUT));
    JobInputs inputs = new JobInputs(scope).warnOfConfig();
    SourceTable source = inputs.open();
    List<String> named = target.ownPartitionKeys();
    List<String> keys =
        scope
            .options()
            .find(Options.PARTITIONED_BY)
            .orElse(named.isEmpty() ? source.partitionKeys() : named);
    BoundJob bound = inputs.bind(source, keys).checked();
    if (scope.get(Options.PRINT_DDL)) {
      return target.createStatement(bound, keys);
    }
    target.createOnly(source, bound, keys);
    return target.name()
        + " is ready, with "
        + Numbers.count(bound.outputSchema().size(), "column")
        + ".";
  }
}
