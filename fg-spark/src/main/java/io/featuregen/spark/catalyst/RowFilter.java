package io.featuregen.spark.catalyst;

import io.featuregen.spark.task.InputBatch;
import io.featuregen.spark.task.PullIterator;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.BasePredicate;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.PlanExpression;
import org.apache.spark.sql.execution.SparkPlan;
import org.jspecify.annotations.Nullable;

/** One of Spark's conditions, applied to batches. It reads only the columns that it names. */
final class RowFilter implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Expression condition;
  private final Serializable attributes;
  private final int width;
  private final int[] read;

  RowFilter(Expression condition, SparkPlan scan) {
    this.condition = condition;
    this.attributes = (Serializable) Reflection.call(Reflection.call(scan, "output"), "toVector");
    List<NamedExpression> columns = Reflection.list(NamedExpression.class, scan, "output");
    this.width = columns.size();
    this.read =
        IntStream.range(0, width)
            .filter(i -> condition.references().contains(columns.get(i)))
            .toArray();
  }

  /** A subquery needs Spark's own preparation, and a random condition Spark's own order of rows. */
  static boolean supports(Expression condition) {
    return condition.deterministic()
        && !(condition instanceof PlanExpression)
        && Reflection.list(Expression.class, condition, "children").stream()
            .allMatch(RowFilter::supports);
  }

  Iterator<InputBatch> apply(Iterator<InputBatch> batches) {
    BasePredicate predicate =
        (BasePredicate)
            Reflection.call(
                org.apache.spark.sql.catalyst.expressions.Predicate$.MODULE$,
                "create",
                condition,
                attributes);
    predicate.initialize(TaskContext.getPartitionId());
    @Nullable Object[] cells = new Object[width];
    InternalRow row = Datasets.row(cells);
    return PullIterator.map(
        batches,
        batch ->
            batch.filter(
                index -> {
                  for (int column : read) {
                    cells[column] = batch.column(column).get(index);
                  }
                  return predicate.eval(row);
                }));
  }
}
