package io.featuregen.spark.connector.dataset;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.catalyst.Lineage;
import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.storage.Fingerprint;
import io.featuregen.spark.storage.SourceLocations;
import io.featuregen.spark.task.InputBatch;
import java.io.IOException;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The result of {@code --sql}, which sees the job's input as a view. */
public final class QuerySource implements SourceTable {
  private static final String VIEW = "input";

  private final @Nullable SourceTable input;
  private final DatasetSource result;
  private final boolean readsInput;

  public QuerySource(JobScope scope, @Nullable SourceTable input, String sql) {
    this.input = input;
    // The view goes into the job's own session, whichever session the dataset belongs to.
    if (input != null) {
      SparkSessions.defineView(scope.spark(), VIEW, input.toDataset(scope.spark()));
    }
    Dataset<Row> query = SparkSessions.query(scope.spark(), sql);
    readsInput = input != null && Lineage.readsView(query, VIEW);
    for (String key : scope.options().partition().keys()) {
      if (!readsInput && Lineage.readsAllValuesOf(query, key)) {
        throw new FgException(
            Options.PARTITION
                + " selects rows only in the view 'input', which "
                + Options.SQL
                + " does not read, so the rows of every "
                + Messages.quote(key)
                + " would be written into "
                + scope.options().partition()
                + ". Name the table with "
                + Options.INPUT
                + " and write FROM input, or add a condition on "
                + Messages.quote(key)
                + ".");
      }
    }
    result = new DatasetSource(scope, query);
  }

  /** Whether the query reads the view of the input, which alone follows {@code --partition}. */
  public boolean readsInput() {
    return readsInput;
  }

  @Override
  public StructType schema() {
    return result.schema();
  }

  @Override
  public JavaRDD<InputBatch> scan(List<String> columns, int batchRows) throws IOException {
    return result.scan(columns, batchRows);
  }

  @Override
  public SourceLocations locations() {
    return input == null ? result.locations() : result.locations().addAll(input.locations());
  }

  @Override
  public Fingerprint fingerprint(List<String> columns) {
    return result.fingerprint(columns);
  }

  @Override
  public boolean isRepeatable() {
    return result.isRepeatable();
  }
}
