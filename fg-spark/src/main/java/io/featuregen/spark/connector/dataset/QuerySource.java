package io.featuregen.spark.connector.dataset;

import static java.util.Arrays.asList;

import io.featuregen.spark.catalyst.Lineage;
import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.option.PartitionSpec;
import io.featuregen.spark.storage.Digest;
import io.featuregen.spark.storage.InputLocations;
import io.featuregen.spark.task.InputBatch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The result of {@code --sql}, which sees the job's input as a view. */
public final class QuerySource implements SourceTable {
  private static final String VIEW = "input";

  private final JobScope scope;
  private final @Nullable SourceTable input;
  private final String sql;
  private final DatasetSource result;

  public QuerySource(JobScope scope, @Nullable SourceTable input, String sql) {
    this.scope = scope;
    this.input = input;
    this.sql = sql;
    result = new DatasetSource(scope, over(input == null ? null : input.toDataset(scope.spark())));
  }

  @Override
  public StructType schema() {
    return result.schema();
  }

  @Override
  public JavaRDD<InputBatch> scan(List<String> columns, int batchRows) {
    return result.scan(columns, batchRows);
  }

  @Override
  public InputLocations locations() {
    return input == null ? result.locations() : result.locations().addAll(input.locations());
  }

  /** The query may read any partition of its other tables, so all of their files count. */
  @Override
  public Optional<String> fingerprint() throws IOException {
    Optional<String> own = input == null ? Optional.of("") : input.fingerprint();
    Dataset<Row> standIn =
        input == null ? null : scope.spark().createDataFrame(new ArrayList<Row>(), input.schema());
    Optional<String> others =
        Lineage.of(over(standIn)).fingerprint(scope.hadoopConf(), PartitionSpec.NONE);
    return own.flatMap(first -> others.map(second -> Digest.ofLines(asList(first, second))));
  }

  /** The view goes into the job's own session, whichever session the dataset belongs to. */
  private Dataset<Row> over(@Nullable Dataset<Row> view) {
    if (view != null) {
      SparkSessions.defineView(scope.spark(), VIEW, view);
    }
    return SparkSessions.query(scope.spark(), sql);
  }
}
