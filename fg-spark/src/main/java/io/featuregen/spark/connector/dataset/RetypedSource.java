package io.featuregen.spark.connector.dataset;

import static java.util.Arrays.asList;

import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.format.DeclaredTypes;
import io.featuregen.spark.format.Projection;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.storage.Fingerprint;
import io.featuregen.spark.storage.SourceLocations;
import io.featuregen.spark.task.InputBatch;
import io.featuregen.spark.task.PullIterator;
import java.io.IOException;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/**
 * A dataset whose columns are converted to the types of {@code --input-schema}, by the rules that
 * hold for files. A cell that would change makes its row malformed.
 */
public final class RetypedSource implements SourceTable {
  private static final String NAME = "the input";

  private final DatasetSource source;
  private final StructType schema;
  private final ZoneId zone;

  private RetypedSource(JobScope scope, DatasetSource source) {
    DeclaredTypes declared = new DeclaredTypes(scope.options());
    declared.requireAllIn(asList(source.schema().fieldNames()), NAME, "");
    this.source = source;
    schema =
        SparkTypes.struct(
            Arrays.stream(source.schema().fields()).map(field -> declared.retype(field, NAME)));
    zone = SparkSessions.timeZone(scope.spark());
  }

  /** Returns the source in its declared types, or unchanged if the job declares none. */
  public static SourceTable of(JobScope scope, DatasetSource source) {
    return scope.options().has(Options.INPUT_SCHEMA) ? new RetypedSource(scope, source) : source;
  }

  @Override
  public StructType schema() {
    return schema;
  }

  @Override
  public JavaRDD<InputBatch> scan(List<String> columns, int batchRows) throws IOException {
    Projection projection = projection(columns);
    return source
        .scan(asList(projection.stored().fieldNames()), batchRows)
        .mapPartitions(batches -> convert(batches, projection));
  }

  @Override
  public Dataset<Row> mapBatches(
      SparkSession spark,
      List<String> columns,
      int batchRows,
      BatchMapper mapper,
      StructType output)
      throws IOException {
    Projection projection = projection(columns);
    return source.mapBatches(
        spark,
        asList(projection.stored().fieldNames()),
        batchRows,
        (partition, batches) -> mapper.rows(partition, convert(batches, projection)),
        output);
  }

  @Override
  public SourceLocations locations() {
    return source.locations();
  }

  @Override
  public List<String> partitionKeys() {
    return source.partitionKeys();
  }

  @Override
  public boolean canBeMalformed() {
    return true;
  }

  @Override
  public Fingerprint fingerprint(List<String> columns) {
    return source.fingerprint(asList(projection(columns).stored().fieldNames()));
  }

  @Override
  public boolean isRepeatable() {
    return source.isRepeatable();
  }

  private Projection projection(List<String> columns) {
    return new Projection(source.schema(), SparkTypes.select(schema, columns), zone);
  }

  private static Iterator<InputBatch> convert(Iterator<InputBatch> batches, Projection projection) {
    return PullIterator.map(batches, projection.converter(NAME));
  }
}
