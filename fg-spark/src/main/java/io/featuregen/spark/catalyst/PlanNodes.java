package io.featuregen.spark.catalyst;

import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;

/** Walks through the plan of a query. */
final class PlanNodes {
  private PlanNodes() {}

  /** All nodes of a plan, those of its subqueries included. */
  static Stream<LogicalPlan> all(LogicalPlan plan) {
    return Stream.concat(Stream.of(plan), inputs(plan).stream().flatMap(PlanNodes::all));
  }

  /** The children and subqueries of a node. */
  static List<LogicalPlan> inputs(LogicalPlan node) {
    List<LogicalPlan> inputs = Reflection.list(LogicalPlan.class, node, "children");
    inputs.addAll(Reflection.list(LogicalPlan.class, node, "subqueries"));
    return inputs;
  }

  /** The expressions of one node, with all their subexpressions. */
  static Stream<Expression> expressions(LogicalPlan node) {
    return Reflection.list(Expression.class, node, "expressions").stream()
        .flatMap(PlanNodes::parts);
  }

  private static Stream<Expression> parts(Expression expression) {
    return Stream.concat(
        Stream.of(expression),
        Reflection.list(Expression.class, expression, "children").stream()
            .flatMap(PlanNodes::parts));
  }
}
