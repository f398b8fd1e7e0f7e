package io.featuregen.spark.catalyst;

import static java.util.Arrays.asList;

import io.featuregen.spark.storage.Fingerprint;
import io.featuregen.spark.storage.SourceLocations;
import io.featuregen.spark.task.InputBatch;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.sources.PrunedFilteredScan;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A table whose rows are made only once Spark says which columns it needs. */
public final class PrunedRelation extends BaseRelation implements PrunedFilteredScan {
  /**
   * Produces the table's rows with the given columns. Spark applies the filters again, so a scan
   * may ignore them.
   */
  public interface Scan {
    JavaRDD<InternalRow> rows(List<String> columns, List<Filter> filters) throws IOException;
  }

  /** Produces the rows that {@link Scan} would, but as column batches. */
  public interface BatchScan {
    JavaRDD<InputBatch> batches(List<String> columns, int batchRows) throws IOException;
  }

  private final SparkSession spark;
  private final StructType schema;
  private final Supplier<SourceLocations> inputs;
  private final Supplier<Fingerprint> fingerprint;
  private final Scan scan;
  private @Nullable BatchScan batchScan;

  public PrunedRelation(
      SparkSession spark,
      StructType schema,
      Supplier<SourceLocations> inputs,
      Supplier<Fingerprint> fingerprint,
      Scan scan) {
    this.fingerprint = fingerprint;
    this.spark = spark;
    this.schema = schema;
    this.inputs = inputs;
    this.scan = scan;
  }

  /** Offers the rows as batches too, to a job of ours that reads this table. Returns this table. */
  public PrunedRelation withBatches(BatchScan batches) {
    batchScan = batches;
    return this;
  }

  Optional<BatchScan> batchScan() {
    return Optional.ofNullable(batchScan);
  }

  public Dataset<Row> toDataset() {
    return spark.baseRelationToDataFrame(this);
  }

  SourceLocations inputs() {
    return inputs.get();
  }

  Fingerprint fingerprint() {
    return fingerprint.get();
  }

  @Override
  public SQLContext sqlContext() {
    return spark.sqlContext();
  }

  @Override
  public StructType schema() {
    return schema;
  }

  @Override
  public boolean needConversion() {
    return false;
  }

  @Override
  @SuppressWarnings("unchecked") // Without conversion, Spark expects internal rows under this type.
  public RDD<Row> buildScan(String[] columns, Filter[] filters) {
    try {
      return (RDD<Row>) (RDD<?>) scan.rows(asList(columns), asList(filters)).rdd();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
