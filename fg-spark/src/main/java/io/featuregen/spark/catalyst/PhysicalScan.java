package io.featuregen.spark.catalyst;

import static java.util.Arrays.asList;
import static java.util.stream.Collectors.toList;

import java.io.Serializable;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.datasources.FilePartition;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;
import org.apache.spark.sql.types.StructType;

/** A scan of files, as Spark has planned and pruned it. */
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

  /**
   * If any of these settings is on, our reader would not give the rows that Spark's reader gives.
   */
  private static final List<String> READER_SETTINGS =
      asList(
          "spark.sql.files.ignoreCorruptFiles",
          "spark.sql.files.ignoreMissingFiles",
          "spark.sql.caseSensitive",
          "spark.sql.parquet.int96TimestampConversion",
          "spark.sql.parquet.fieldId.read.enabled");

  private final SparkSession spark;
  private final FileSourceScanExec scan;

  PhysicalScan(SparkSession spark, FileSourceScanExec scan) {
    this.spark = spark;
    this.scan = scan;
  }

  /** Whether the scan reads Parquet files, and uses no setting that only Spark's reader honours. */
  public boolean isPlainParquet() {

    HadoopFsRelation files = files();
    return files.fileFormat().getClass().equals(ParquetFileFormat.class)
        && scan.schema().size() == fileColumns().size() + files.partitionSchema().size()
        && Arrays.stream(fileColumns().fields())
            .allMatch(field -> !field.metadata().contains("EXISTS_DEFAULT"))
        && READER_SETTINGS.stream()
            .noneMatch(key -> Boolean.parseBoolean(spark.conf().get(key, "false")))
        && Reflection.list(String.class, files.options(), "keys").stream()
            .noneMatch(key -> key.matches("(?i)ignore.*|.*RebaseMode"))
        && hadoopConf().get("parquet.crypto.factory.class") == null;
  }

  /**
   * The columns of the scan that come from the files. In the scan's output, the partition columns
   * follow them.
   */
  public StructType fileColumns() {
    return scan.requiredSchema();
  }

  public StructType partitionColumns() {
    return files().partitionSchema();
  }

  public Configuration hadoopConf() {
    return spark.sessionState().newHadoopConfWithOptions(files().options());
  }

  /** Spark's reader of the {@link #fileColumns} in a single file, under the dataset's options. */
  public SparkFileFormat.Reader fileReader(int batchRows) {
    return new SparkFileFormat(files().fileFormat(), files().options())
        .reader(spark, files().dataSchema(), fileColumns(), batchRows);
  }

  /** Returns, for each task that Spark has planned, the file ranges that it reads. */
  public List<List<FileRange>> tasks() {
    return Reflection.list(FilePartition.class, scan.inputRDD(), "filePartitions").stream()
        .map(task -> Arrays.stream(task.files()).map(FileRange::new).collect(toList()))
        .collect(toList());
  }

  private HadoopFsRelation files() {
    return scan.relation();
  }

  /**
   * Returns a copy of the scan with a session of its own, which is set to read column batches of at
   * most {@code batchRows} rows.
   */
  SparkPlan inBatches(int batchRows) {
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
}
