package io.featuregen.spark.catalyst;

import static java.util.Arrays.asList;
import static java.util.stream.Collectors.toList;

import io.featuregen.spark.task.InputBatch;
import java.io.Serializable;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.execution.ColumnarToRowExec;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.FilterExec;
import org.apache.spark.sql.execution.InputAdapter;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.WholeStageCodegenExec;
import org.apache.spark.sql.execution.datasources.FilePartition;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;
import org.apache.spark.sql.types.StructType;

/**
 * A dataset's plan, taken apart if it is a scan with no more than a filter and a choice of columns
 * on top.
 */
public final class PhysicalScan {
  /** A range of a Parquet file, as Spark has planned it. */
  public static final class FileRange implements Serializable {
    private static final long serialVersionUID = 1L;
    public final URI file;
    public final long start;
    public final long length;
    public final InternalRow partitionValues;

    private FileRange(PartitionedFile planned) {
      file = URI.create(Reflection.call(planned, "filePath").toString());
      start = planned.start();
      length = planned.length();
      partitionValues = planned.partitionValues();
    }
  }

  /** Settings under which only Spark's reader gives Spark's rows. */
  private static final List<String> READER_SETTINGS =
      asList(
          "spark.sql.files.ignoreCorruptFiles",
          "spark.sql.files.ignoreMissingFiles",
          "spark.sql.caseSensitive");

  private final Dataset<Row> data;
  private final SparkPlan top;
  private final SparkPlan scan;

  /**
   * Only the execution of the whole plan runs the subqueries by which a scan chooses its
   * partitions.
   */
  private final boolean hasSubqueries;

  private final List<RowFilter> filters = new ArrayList<>();

  public PhysicalScan(Dataset<Row> data) {
    this.data = data;
    top = data.queryExecution().executedPlan();
    List<Expression> conditions = new ArrayList<>();
    hasSubqueries = !Reflection.list(SparkPlan.class, top, "subqueriesAll").isEmpty();
    scan = !hasSubqueries ? beneathWrappers(top, conditions) : top;
    conditions.forEach(condition -> filters.add(0, new RowFilter(condition, scan)));
  }

  /** Whether it reads plain Parquet files into nothing but the types that features read. */
  public boolean isPlainParquet() {
    if (!isFileScan()) {
      return false;
    }
    HadoopFsRelation files = files();
    return files.fileFormat().getClass().equals(ParquetFileFormat.class)
        && scan.schema().size() == fileColumns().size() + files.partitionSchema().size()
        && Arrays.stream(fileColumns().fields())
            .allMatch(
                field ->
                    SparkTypes.toEngine(field.dataType()) != null
                        && !field.metadata().contains("EXISTS_DEFAULT")
                        && !field.metadata().contains("parquet.field.id"))
        && READER_SETTINGS.stream()
            .noneMatch(key -> Boolean.parseBoolean(data.sparkSession().conf().get(key, "false")))
        && Reflection.list(String.class, files.options(), "keys").stream()
            .noneMatch(key -> key.matches("(?i)ignore.*"))
        && hadoopConf().get("parquet.crypto.factory.class") == null;
  }

  /** The columns of the scan that come from the files. Those of the partitions follow them. */
  public StructType fileColumns() {
    return ((FileSourceScanExec) scan).requiredSchema();
  }

  public StructType partitionColumns() {
    return files().partitionSchema();
  }

  public Configuration hadoopConf() {
    return data.sparkSession().sessionState().newHadoopConfWithOptions(files().options());
  }

  /** Spark's reader of the {@link #fileColumns} in a single file, under the dataset's options. */
  public SparkFileFormat.Reader fileReader(int batchRows) {
    return new SparkFileFormat(files().fileFormat(), files().options())
        .reader(data.sparkSession(), files().dataSchema(), fileColumns(), batchRows);
  }

  /** For each task, what it reads. */
  public List<List<FileRange>> tasks() {
    return Reflection.list(
            FilePartition.class, ((FileSourceScanExec) scan).inputRDD(), "filePartitions")
        .stream()
        .map(task -> Arrays.stream(task.files()).map(FileRange::new).collect(toList()))
        .collect(toList());
  }

  /** Applies the filter and the choice of columns to batches of the scan. */
  public JavaRDD<InputBatch> finish(JavaRDD<InputBatch> scanned) {
    JavaRDD<InputBatch> batches = scanned;
    for (RowFilter filter : filters) {
      batches = batches.mapPartitions(filter::apply);
    }
    List<ExprId> offered = ids(scan);
    int[] ordinals = ids(top).stream().mapToInt(offered::indexOf).toArray();
    return batches.map(
        batch ->
            batch.withColumns(Arrays.stream(ordinals).mapToObj(batch::column).collect(toList())));
  }

  /**
   * The dataset as Spark reads it: its own column batches where the scan has them, else gathered
   * rows.
   */
  public JavaRDD<InputBatch> readBySpark(int batchRows) {
    SparkPlan tuned = isFileScan() ? inBatches(batchRows) : scan;
    StructType schema = tuned.supportsColumnar() ? tuned.schema() : data.schema();
    JavaRDD<?> source =
        tuned.supportsColumnar() ? tuned.executeColumnar().toJavaRDD() : Datasets.rows(data);
    JavaRDD<InputBatch> batches =
        source.mapPartitions(elements -> new SparkBatches(schema).of(elements, batchRows));
    return tuned.supportsColumnar() ? finish(batches) : batches;
  }

  private boolean isFileScan() {
    return scan instanceof FileSourceScanExec && !hasSubqueries;
  }

  private HadoopFsRelation files() {
    return ((FileSourceScanExec) scan).relation();
  }

  /** Skips the nodes that only change the form of the rows, pick columns or filter. */
  private static SparkPlan beneathWrappers(SparkPlan plan, List<Expression> conditions) {
    boolean wrapper =
        plan instanceof WholeStageCodegenExec
            || plan instanceof InputAdapter
            || plan instanceof ColumnarToRowExec
            || (plan instanceof ProjectExec
                && ids(((ProjectExec) plan).child()).containsAll(ids(plan)));
    if (plan instanceof FilterExec && RowFilter.supports(((FilterExec) plan).condition())) {
      conditions.add(((FilterExec) plan).condition());
    } else if (!wrapper) {
      return plan;
    }
    return beneathWrappers(Reflection.list(SparkPlan.class, plan, "children").get(0), conditions);
  }

  /** The same scan under settings of its own. */
  private SparkPlan inBatches(int batchRows) {
    HadoopFsRelation files = files();
    SparkSession session = SparkSessions.copy(files.sparkSession());
    SparkFileFormat.readInBatches(
        session, Math.min(batchRows, RowSizes.rowsThatFit(files, fileColumns())));
    HadoopFsRelation copy =
        new HadoopFsRelation(
            files.location(),
            files.partitionSchema(),
            files.dataSchema(),
            files.bucketSpec(),
            files.fileFormat(),
            files.options(),
            session);
    return scan.makeCopy(
        IntStream.range(0, scan.productArity())
            .mapToObj(scan::productElement)
            .map(argument -> argument instanceof HadoopFsRelation ? copy : argument)
            .toArray());
  }

  private static List<ExprId> ids(SparkPlan plan) {
    return Reflection.list(NamedExpression.class, plan, "output").stream()
        .map(NamedExpression::exprId)
        .collect(toList());
  }
}
