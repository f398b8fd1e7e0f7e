package io.featuregen.spark.connector.dataset;

import static java.util.Collections.emptyList;
import static java.util.Collections.emptyMap;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.catalyst.BatchPlan;
import io.featuregen.spark.catalyst.CellCopier;
import io.featuregen.spark.catalyst.Datasets;
import io.featuregen.spark.catalyst.Lineage;
import io.featuregen.spark.catalyst.PhysicalScan;
import io.featuregen.spark.catalyst.PlainValues;
import io.featuregen.spark.catalyst.PlanFingerprint;
import io.featuregen.spark.catalyst.Repeatability;
import io.featuregen.spark.catalyst.ScannedFiles;
import io.featuregen.spark.catalyst.SparkBatches;
import io.featuregen.spark.catalyst.SparkFileFormat;
import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.catalyst.Streams;
import io.featuregen.spark.connector.PartitionTypes;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SharedConf;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.format.DataFile;
import io.featuregen.spark.format.FileSplit;
import io.featuregen.spark.format.Inspection;
import io.featuregen.spark.format.parquet.ParquetRangeReader;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.PartitionSpec;
import io.featuregen.spark.storage.Fingerprint;
import io.featuregen.spark.storage.SourceLocations;
import io.featuregen.spark.storage.Storage;
import io.featuregen.spark.task.BatchColumn;
import io.featuregen.spark.task.InputBatch;
import io.featuregen.spark.task.PullIterator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A dataset as a source. Each plain scan of Parquet goes through our decoder, as Spark has planned
 * and pruned it.
 */
public final class DatasetSource implements SourceTable {
  private static final Logger LOG = LoggerFactory.getLogger(DatasetSource.class);

  private final JobScope scope;
  private final Dataset<Row> data;
  private final List<String> partitionKeys;

  /**
   * The query for each selection of columns. It is kept so that the plan that is fingerprinted is
   * the plan that runs.
   */
  private final Map<List<String>, Dataset<Row>> queries = new HashMap<>();

  /** Creates a source of all rows of a dataset. */
  public DatasetSource(JobScope scope, Dataset<Row> data) {
    this(scope, data, emptyList());
  }

  private DatasetSource(JobScope scope, Dataset<Row> data, List<String> partitionKeys) {
    this.scope = scope;
    this.data = data;
    this.partitionKeys = partitionKeys;
  }

  /**
   * Returns a source of the rows that {@code --partition} selects. Keys that are not columns of the
   * dataset are ignored.
   */
  public static DatasetSource ofPartition(JobScope scope, Dataset<Row> data) {
    return new DatasetSource(scope, inPartition(data, scope.options().partition()));
  }

  /** The rows of a table that lie in the job's partition. */
  public static DatasetSource ofTable(
      JobScope scope, Dataset<Row> data, List<String> partitionKeys) {
    return new DatasetSource(scope, inPartition(data, scope.options().partition()), partitionKeys);
  }

  private static Dataset<Row> inPartition(Dataset<Row> data, PartitionSpec partition) {
    return partition.isEmpty()
        ? data
        : data.where(
            PartitionTypes.selection(
                partition, data.schema(), SparkSessions.timeZone(data.sparkSession())));
  }

  @Override
  public StructType schema() {
    return data.schema();
  }

  @Override
  public SourceLocations locations() {
    return Lineage.of(data);
  }

  @Override
  public Dataset<Row> toDataset(SparkSession spark) {
    return data;
  }

  @Override
  public Fingerprint fingerprint(List<String> columns) {
    return PlanFingerprint.of(query(columns));
  }

  @Override
  public boolean isRepeatable() {
    return Repeatability.keepsRowsInPlace(data);
  }

  @Override
  public List<String> partitionKeys() {
    return partitionKeys;
  }

  @Override
  public JavaRDD<InputBatch> scan(List<String> columns, int batchRows) throws IOException {
    ScannedFiles.requirePublished(query(columns), scope.options().partition());
    return new BatchPlan(query(columns), batchRows, scan -> readFiles(scan, batchRows)).batches();
  }

  @Override
  public Dataset<Row> mapBatches(
      SparkSession spark,
      List<String> columns,
      int batchRows,
      BatchMapper mapper,
      StructType output)
      throws IOException {
    if (!data.isStreaming()) {
      return SourceTable.super.mapBatches(spark, columns, batchRows, mapper, output);
    }
    Dataset<Row> stream = Datasets.select(data, columns);
    StructType input = stream.schema();
    return Streams.mapPartitions(
        stream,
        rows ->
            mapper.rows(TaskContext.getPartitionId(), new SparkBatches(input).of(rows, batchRows)),
        output);
  }

  private Optional<JavaRDD<InputBatch>> readFiles(PhysicalScan scan, int batchRows) {
    if (scope.get(Options.SPARK_READER) || !scan.isPlainParquet()) {
      LOG.info("Reading the input with Spark's reader");
      return Optional.empty();
    }
    SparkFileFormat.Reader sparksReader = scan.fileReader(batchRows);
    FileSplit.RangeReader reader =
        new ParquetRangeReader(
            scan.fileColumns(),
            scan.fileColumns(),
            batchRows,
            SparkSessions.timeZone(data.sparkSession()),
            (file, start, end, conf) ->
                sparksReader.read(file.path(), start, end - start, file.length()));
    StructType partitionColumns = scan.partitionColumns();
    SharedConf conf = scope.share(scan.hadoopConf());
    List<List<PhysicalScan.FileRange>> tasks = scan.tasks();
    return Optional.of(
        scope
            .context()
            .parallelize(tasks, Math.max(1, tasks.size()))
            .flatMap(
                ranges ->
                    PullIterator.flatMap(
                        ranges.iterator(),
                        range -> read(range, reader, partitionColumns, conf.get()))));
  }

  private Dataset<Row> query(List<String> columns) {
    if (data.isStreaming()) {
      throw new FgException(
          "The input is a stream, which only transform takes. To write each micro-batch with a"
              + " report, call this in foreachBatch.");
    }
    return queries.computeIfAbsent(columns, names -> Datasets.select(data, names));
  }

  private static Iterator<InputBatch> read(
      PhysicalScan.FileRange range,
      FileSplit.RangeReader reader,
      StructType partitionColumns,
      Configuration conf) {
    Path path = new Path(range.file);
    long length =
        Inspection.naming(
            new DataFile(path, 0, emptyMap()),
            () -> Storage.of(path, conf).getFileStatus(path).getLen());
    List<IntFunction<BatchColumn>> constants = new ArrayList<>();
    for (StructField field : partitionColumns.fields()) {
      constants.add(
          new CellCopier(field.dataType())
              .constant(
                  PlainValues.get(range.partitionValues, constants.size(), field.dataType())));
    }
    return PullIterator.map(
        new FileSplit(
                new DataFile(path, length, emptyMap()),
                range.start,
                range.start + range.length,
                reader)
            .read(conf),
        batch ->
            batch.withColumns(
                Stream.concat(
                        batch.columns().stream(),
                        constants.stream().map(constant -> constant.apply(batch.rows())))
                    .collect(toList())));
  }
}
