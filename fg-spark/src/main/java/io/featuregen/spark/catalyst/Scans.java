package io.featuregen.spark.catalyst;

import static java.util.Arrays.asList;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.execution.ColumnarToRowExec;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.InputAdapter;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.WholeStageCodegenExec;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;

/**
 * Reads a dataset as batches: Spark's own where the dataset is a plain scan, else gathered rows.
 */
public final class Scans {
  private static final long GATHERED_BYTES = 8L << 20;

  private Scans() {}

  public static JavaRDD<RowBatch> of(Dataset<Row> data, int batchRows) {
    SparkPlan plan = data.queryExecution().executedPlan();
    SparkPlan scan = beneathWrappers(plan);
    if (scan instanceof FileSourceScanExec) {
      scan = inBatches((FileSourceScanExec) scan, batchRows);
    }
    if (!scan.supportsColumnar()) {
      return Frames.rows(data).mapPartitions(rows -> gather(rows, batchRows));
    }
    List<Object> offered = ids(scan);
    int[] ordinals = ids(plan).stream().mapToInt(offered::indexOf).toArray();
    return scan.executeColumnar().toJavaRDD().map(batch -> new RowBatch(batch, ordinals));
  }

  /** Skips the nodes that only change the form of the rows or the order of the columns. */
  private static SparkPlan beneathWrappers(SparkPlan plan) {
    if (plan instanceof WholeStageCodegenExec) {
      return beneathWrappers(((WholeStageCodegenExec) plan).child());
    }
    if (plan instanceof InputAdapter) {
      return beneathWrappers(((InputAdapter) plan).child());
    }
    if (plan instanceof ColumnarToRowExec) {
      return beneathWrappers(((ColumnarToRowExec) plan).child());
    }
    if (plan instanceof ProjectExec && ids(((ProjectExec) plan).child()).containsAll(ids(plan))) {
      return beneathWrappers(((ProjectExec) plan).child());
    }
    return plan;
  }

  /**
   * The same scan under settings of its own. By default Spark hands out rows past 100 columns, and
   * takes 4,096 rows at a time however large they are.
   */
  private static SparkPlan inBatches(FileSourceScanExec scan, int batchRows) {
    HadoopFsRelation files = scan.relation();
    SparkSession session = Frames.cloneSession(files.sparkSession());
    long fitting = RowSizes.rowsThatFit(files, scan.requiredSchema());
    session.conf().set("spark.sql.codegen.maxFields", Integer.MAX_VALUE);
    for (String format : asList("parquet", "orc")) {
      String key = "spark.sql." + format + ".columnarReaderBatchSize";
      session
          .conf()
          .set(
              key, Math.min(Math.min(batchRows, fitting), Long.parseLong(session.conf().get(key))));
      session.conf().set("spark.sql." + format + ".enableNestedColumnVectorizedReader", true);
    }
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

  /** By reflection, because {@code Seq} is another class in Scala 2.13. */
  private static List<Object> ids(SparkPlan plan) {
    List<Object> ids = new ArrayList<>();
    scala.collection.Iterator<?> attributes =
        ((scala.collection.Iterable<?>) Frames.call(plan, "output")).iterator();
    while (attributes.hasNext()) {
      ids.add(((NamedExpression) attributes.next()).exprId());
    }
    return ids;
  }

  private static Iterator<RowBatch> gather(Iterator<InternalRow> rows, int batchRows) {
    return new Iterator<RowBatch>() {
      @Override
      public boolean hasNext() {
        return rows.hasNext();
      }

      @Override
      public RowBatch next() {
        List<InternalRow> gathered = new ArrayList<>();
        long bytes = 0;
        do {
          InternalRow row = rows.next().copy();
          gathered.add(row);
          bytes += row instanceof UnsafeRow ? ((UnsafeRow) row).getSizeInBytes() : 0;
        } while (gathered.size() < batchRows && bytes < GATHERED_BYTES && rows.hasNext());
        return new RowBatch(gathered);
      }
    };
  }
}
