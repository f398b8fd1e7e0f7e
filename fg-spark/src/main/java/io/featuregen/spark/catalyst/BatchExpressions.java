package io.featuregen.spark.catalyst;

import static java.util.Collections.emptyList;
import static java.util.stream.Collectors.toList;

import io.featuregen.spark.task.BatchColumn;
import io.featuregen.spark.task.InputBatch;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.expressions.BasePredicate;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.PlanExpression;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.execution.SparkPlan;
import org.jspecify.annotations.Nullable;

/**
 * Applies Spark's expressions over the output of a plan to batches. Only the columns that the
 * expressions name are read.
 */
final class BatchExpressions implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Serializable attributes;
  private final ArrayList<Expression> expressions;
  private final int width;

  /**
   * For each expression, the index of the input column that it passes on unchanged, or -1 if it
   * computes something.
   */
  private final int[] passedOn;

  private final int[] read;

  BatchExpressions(List<Expression> expressions, SparkPlan input) {
    this.expressions = new ArrayList<>(expressions);
    attributes = (Serializable) Reflection.call(Reflection.call(input, "output"), "toVector");
    List<NamedExpression> columns = Reflection.list(NamedExpression.class, input, "output");
    Map<ExprId, Integer> indexes = new HashMap<>();
    IntStream.range(0, columns.size()).forEach(i -> indexes.put(columns.get(i).exprId(), i));
    width = columns.size();
    passedOn =
        expressions.stream()
            .map(
                expression ->
                    expression instanceof Alias ? ((Alias) expression).child() : expression)
            .mapToInt(
                named ->
                    named instanceof AttributeReference
                        ? indexes.getOrDefault(((AttributeReference) named).exprId(), -1)
                        : -1)
            .toArray();
    List<Expression> computed = computed();
    read =
        IntStream.range(0, width)
            .filter(
                i -> computed.stream().anyMatch(one -> one.references().contains(columns.get(i))))
            .toArray();
  }

  /**
   * Whether an expression can be applied to batches. A subquery cannot, as it needs Spark's own
   * preparation, nor can a nondeterministic expression, which needs Spark's own order of rows. The
   * name of the file being read counts as nondeterministic.
   */
  static boolean supports(Expression expression) {
    return expression.deterministic()
        && !(expression instanceof PlanExpression)
        && Reflection.list(Expression.class, expression, "children").stream()
            .allMatch(BatchExpressions::supports);
  }

  /**
   * Returns a function that keeps the rows for which the filter condition, which must be the only
   * expression, is true.
   */
  UnaryOperator<InputBatch> newFilter() {
    BasePredicate predicate =
        (BasePredicate)
            Reflection.call(
                org.apache.spark.sql.catalyst.expressions.Predicate$.MODULE$,
                "create",
                expressions.get(0),
                attributes);
    predicate.initialize(TaskContext.getPartitionId());
    int[] columns = passedOn[0] < 0 ? read : passedOn;
    @Nullable Object[] cells = new Object[width];
    InternalRow row = Datasets.row(cells);
    return batch -> batch.filter(index -> predicate.eval(fill(row, cells, batch, columns, index)));
  }

  /**
   * Returns a function that gives a batch a column for each expression. A column that is passed on
   * unchanged keeps its dictionary.
   */
  UnaryOperator<InputBatch> newProjection() {
    List<Expression> computed = computed();
    Function<InputBatch, List<BatchColumn>> compute =
        computed.isEmpty() ? batch -> emptyList() : computer(computed);
    return batch -> {
      Iterator<BatchColumn> results = compute.apply(batch).iterator();
      return batch.withColumns(
          Arrays.stream(passedOn)
              .mapToObj(column -> column < 0 ? results.next() : batch.column(column))
              .collect(toList()));
    };
  }

  private Function<InputBatch, List<BatchColumn>> computer(List<Expression> computed) {
    UnsafeProjection projection =
        (UnsafeProjection)
            Reflection.call(
                Reflection.companion(UnsafeProjection.class),
                "create",
                Reflection.sequence(computed),
                attributes);
    projection.initialize(TaskContext.getPartitionId());
    GatheredRows results =
        new GatheredRows(computed.stream().map(Expression::dataType).collect(toList()));
    @Nullable Object[] cells = new Object[width];
    InternalRow row = Datasets.row(cells);
    return batch -> {
      results.reset();
      for (int index = 0; index < batch.rows(); index++) {
        results.add(projection.apply(fill(row, cells, batch, read, index)));
      }
      return results.columns();
    };
  }

  private List<Expression> computed() {
    return IntStream.range(0, passedOn.length)
        .filter(i -> passedOn[i] < 0)
        .mapToObj(expressions::get)
        .collect(toList());
  }

  /**
   * Copies the given columns of the batch's row {@code index} into {@code cells}, and returns
   * {@code row}, which is a view of {@code cells}.
   */
  private static InternalRow fill(
      InternalRow row, @Nullable Object[] cells, InputBatch batch, int[] columns, int index) {
    for (int column : columns) {
      cells[column] = batch.column(column).get(index);
    }
    return row;
  }
}
