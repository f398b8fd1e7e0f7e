package io.featuregen.spark.catalyst;

import static java.util.Arrays.asList;
import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.text.ColumnNames;
import io.featuregen.spark.task.InputBatch;
import java.io.IOException;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.execution.ColumnarToRowExec;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.FilterExec;
import org.apache.spark.sql.execution.InputAdapter;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.RowDataSourceScanExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.UnionExec;
import org.apache.spark.sql.execution.WholeStageCodegenExec;
import org.apache.spark.sql.types.StructType;

/**
 * Runs a dataset as column batches. If its plan has only scans, filters, projections and unions,
 * the operators are applied to the scans' own batches. Any other plan is run by Spark, and its rows
 * are gathered into batches.
 */
public final class BatchPlan {
  private final Dataset<Row> data;
  private final int batchRows;
  private final FileReader files;

  /**
   * Reads the files of a scan with one of our own readers. The result is empty if we have no reader
   * for them.
   */
  public interface FileReader {
    Optional<JavaRDD<InputBatch>> read(PhysicalScan scan);
  }

  public BatchPlan(Dataset<Row> data, int batchRows, FileReader files) {
    this.data = data;
    this.batchRows = batchRows;
    this.files = files;
  }

  public JavaRDD<InputBatch> batches() throws IOException {
    SparkPlan plan = data.queryExecution().executedPlan();
    // Only the execution of the whole plan runs the subqueries by which a scan chooses its
    // partitions.
    if (Reflection.list(SparkPlan.class, plan, "subqueriesAll").isEmpty() && isSupported(plan)) {
      return batchesOf(plan);
    }
    return fromSpark(Datasets.rows(data), data.schema(), batchRows);
  }

  private static boolean isSupported(SparkPlan plan) {
    if (children(plan).isEmpty()) {
      return plan instanceof FileSourceScanExec
          || plan.supportsColumnar()
          || ownTable(plan).isPresent();
    }
    boolean known =
        isWrapper(plan)
            || plan instanceof UnionExec
            || ((plan instanceof FilterExec || plan instanceof ProjectExec)
                && expressions(plan).stream().allMatch(BatchExpressions::supports));
    return known && children(plan).stream().allMatch(BatchPlan::isSupported);
  }

  /**
   * Runs a supported plan. Branches of a union that read the same columns of one of our own sources
   * share a scan.
   */
  private JavaRDD<InputBatch> batchesOf(SparkPlan plan) throws IOException {
    Map<Object, List<Map.Entry<SparkPlan, Branch>>> byScan =
        branchesOf(plan).stream()
            .collect(groupingBy(branch -> scanKey(branch.getKey()), LinkedHashMap::new, toList()));
    List<JavaRDD<InputBatch>> parts = new ArrayList<>();
    for (List<Map.Entry<SparkPlan, Branch>> shared : byScan.values()) {
      ArrayList<Branch> branches =
          shared.stream().map(Map.Entry::getValue).collect(toCollection(ArrayList::new));
      parts.add(
          scan(shared.get(0).getKey())
              .mapPartitions(batches -> Branch.applyAll(branches, batches)));
    }
    return parts.stream().reduce(JavaRDD::union).get();
  }

  /** Returns each leaf of a plan, with the steps that follow it. */
  private static List<Map.Entry<SparkPlan, Branch>> branchesOf(SparkPlan plan) {
    List<SparkPlan> children = children(plan);
    if (children.isEmpty()) {
      return singletonList(new AbstractMap.SimpleEntry<>(plan, new Branch()));
    }
    List<Map.Entry<SparkPlan, Branch>> branches =
        children.stream().flatMap(child -> branchesOf(child).stream()).collect(toList());
    if (plan instanceof FilterExec || plan instanceof ProjectExec) {
      BatchExpressions expressions = new BatchExpressions(expressions(plan), children.get(0));
      Branch.Step step =
          plan instanceof FilterExec ? expressions::newFilter : expressions::newProjection;
      branches.forEach(branch -> branch.getValue().add(step));
    }
    return branches;
  }

  /** Returns a key that is equal only for leaves that are known to give the same batches. */
  private static Object scanKey(SparkPlan leaf) {
    return ownTable(leaf)
        .<Object>map(table -> asList(table, asList(leaf.schema().fieldNames())))
        .orElseGet(Object::new);
  }

  private JavaRDD<InputBatch> scan(SparkPlan leaf) throws IOException {
    Optional<PrunedRelation.BatchScan> own = ownTable(leaf);
    if (own.isPresent()) {
      // The names of the attributes may differ in case from those of the table.
      List<String> names = asList(((RowDataSourceScanExec) leaf).relation().schema().fieldNames());
      return own.get()
          .batches(
              Stream.of(leaf.schema().fieldNames())
                  .map(name -> ColumnNames.matches(name, names).get(0))
                  .collect(toList()),
              batchRows);
    }
    SparkPlan tuned = leaf;
    if (leaf instanceof FileSourceScanExec) {
      PhysicalScan scan = new PhysicalScan(data.sparkSession(), (FileSourceScanExec) leaf);
      Optional<JavaRDD<InputBatch>> read = files.read(scan);
      if (read.isPresent()) {
        return read.get();
      }
      tuned = scan.inBatches(batchRows);
    }
    return fromSpark(
        tuned.supportsColumnar()
            ? tuned.executeColumnar().toJavaRDD()
            : tuned.execute().toJavaRDD(),
        tuned.schema(),
        batchRows);
  }

  private static JavaRDD<InputBatch> fromSpark(
      JavaRDD<?> rowsOrBatches, StructType schema, int batchRows) {
    return rowsOrBatches.mapPartitions(
        elements -> new SparkBatches(schema).of(elements, batchRows));
  }

  /**
   * Returns the batch scan of a leaf that reads one of our own sources, such as the view {@code
   * input} of {@code --sql}.
   */
  private static Optional<PrunedRelation.BatchScan> ownTable(SparkPlan leaf) {
    return leaf instanceof RowDataSourceScanExec
            && ((RowDataSourceScanExec) leaf).relation() instanceof PrunedRelation
        ? ((PrunedRelation) ((RowDataSourceScanExec) leaf).relation()).batchScan()
        : Optional.empty();
  }

  /** Whether a plan node only changes how rows are represented, and not their content. */
  private static boolean isWrapper(SparkPlan plan) {
    return plan instanceof WholeStageCodegenExec
        || plan instanceof InputAdapter
        || plan instanceof ColumnarToRowExec;
  }

  private static List<Expression> expressions(SparkPlan plan) {
    return plan instanceof FilterExec
        ? singletonList(((FilterExec) plan).condition())
        : Reflection.list(Expression.class, plan, "projectList");
  }

  private static List<SparkPlan> children(SparkPlan plan) {
    return Reflection.list(SparkPlan.class, plan, "children");
  }
}
