package io.featuregen.spark.sql;

import static java.util.Arrays.asList;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toMap;

import io.featuregen.core.FgHandler;
import io.featuregen.core.error.FgException;
import io.featuregen.core.text.ColumnNames;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.catalyst.Datasets;
import io.featuregen.spark.catalyst.Lineage;
import io.featuregen.spark.catalyst.PrunedRelation;
import io.featuregen.spark.catalyst.SparkTable;
import io.featuregen.spark.connector.dataset.DatasetSource;
import io.featuregen.spark.exec.BoundJob;
import io.featuregen.spark.exec.FeatureJob;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.OutputRequest;
import io.featuregen.spark.exec.Reserve;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.run.JobInputs;
import io.featuregen.spark.storage.Fingerprint;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.Filter;

/**
 * A SQL view of the features of a table or view. A query computes only the features that it
 * selects, and only for the rows that pass its filters on reserves.
 */
final class FeatureView {
  private final JobScope scope;
  private final BoundJob whole;

  /**
   * Binds the config to the input. Unless the options set the reserves, the input's partition
   * columns are added to them, so that a query can filter on a day.
   */
  FeatureView(JobScope scope) {
    this.scope = scope;
    JobInputs inputs = new JobInputs(scope).warnOfConfig();
    Dataset<Row> samples = samples();
    List<String> reserves = new ArrayList<>(inputs.reserves());
    BoundJob named = bind(samples, inputs.handler(), reserves);
    if (!scope.options().has(Options.RESERVES)) {
      Lineage.partitionColumns(samples).stream()
          .filter(
              key -> ColumnNames.matches(key, asList(named.outputSchema().fieldNames())).isEmpty())
          .forEach(reserves::add);
    }
    whole = bind(samples, inputs.handler(), reserves);
  }

  BaseRelation relation() {
    return new PrunedRelation(
        scope.spark(),
        whole.outputSchema(),
        () -> Lineage.of(samples()),
        () -> Fingerprint.unknown("it reads a view of features"),
        this::scan);
  }

  private JavaRDD<InternalRow> scan(List<String> columns, List<Filter> filters) throws IOException {
    Map<String, String> sources =
        whole.reserves().stream().collect(toMap(Reserve::name, Reserve::column));
    Dataset<Row> samples = samples();
    for (Filter filter : filters) {
      samples = ReserveFilters.onInput(filter, sources).map(samples::where).orElse(samples);
    }
    List<String> features =
        columns.stream().filter(name -> !sources.containsKey(name)).collect(toList());
    if (features.isEmpty()) {
      return Datasets.rows(
          samples.select(
              columns.stream()
                  .map(name -> Datasets.column(requireNonNull(sources.get(name))))
                  .toArray(Column[]::new)));
    }
    FgHandler handler =
        whole.layout().isMerged() ? whole.handler() : whole.handler().selecting(features);
    List<String> reserves =
        columns.stream()
            .filter(sources::containsKey)
            .map(name -> sources.get(name) + " as " + name)
            .collect(toList());
    FeatureJob job =
        new FeatureJob(
            scope, new DatasetSource(scope, samples), bind(samples, handler, reserves), null);
    return Datasets.rows(Datasets.select(job.toDataset(), columns));
  }

  private BoundJob bind(Dataset<Row> samples, FgHandler handler, List<String> reserves) {
    return new BoundJob(
            new DatasetSource(scope, samples),
            handler,
            new OutputRequest(reserves, scope.options().layout()))
        .checked();
  }

  /**
   * Returns the input table or view. It is looked up again for each query, so that queries see new
   * partitions.
   */
  private Dataset<Row> samples() {
    String name = scope.get(Options.INPUT).replaceFirst("^" + SparkTable.SCHEME, "");
    if (name.contains("/") && !name.contains("`")) {
      throw new FgException(
          "The input must be a table or view, not "
              + Messages.quote(name)
              + ". For files, create a view of them first.");
    }
    return scope.spark().table(name);
  }
}
