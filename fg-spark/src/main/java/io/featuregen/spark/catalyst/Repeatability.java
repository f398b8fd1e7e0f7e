package io.featuregen.spark.catalyst;

import java.util.Comparator;
import java.util.regex.Pattern;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.expressions.UserDefinedExpression;
import org.apache.spark.sql.catalyst.plans.logical.GlobalLimit;
import org.apache.spark.sql.catalyst.plans.logical.LeafNode;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.LogicalRDD;

/**
 * Whether a query puts the same rows into each partition when Spark computes a part of it again.
 * Rows come out of a shuffle in any order. If a further shuffle then goes by something that depends
 * on that order, such as {@code rand()}, a second computation sends rows to other partitions.
 */
public enum Repeatability {
  SAME_ORDER,
  /** A recomputation gives each partition the same rows, but in any order. */
  SAME_ROWS,
  /**
   * Rows stay in their partitions, but a recomputation may change some of their values, or which
   * rows are kept.
   */
  SAME_PARTITIONS,
  NONE;

  private static final Pattern WITHOUT_SHUFFLE =
      Pattern.compile(
          "Project|Filter|Union|Generate|Expand|Sample|LocalLimit|SerializeFromObject|DeserializeToObject|MapElements|MapPartitions|TypedFilter|.*EvalPython");
  private static final Pattern BY_POSITION =
      Pattern.compile("Sample|LocalLimit|GlobalLimit|Offset|Tail");

  /** Whether no row of a query can be lost or doubled when a part of it is computed again. */
  public static boolean keepsRowsInPlace(Dataset<Row> query) {
    return of(query.queryExecution().optimizedPlan()) != NONE;
  }

  private static Repeatability of(LogicalPlan node) {
    if (node instanceof LeafNode) {
      return node instanceof LogicalRDD ? of(((LogicalRDD) node).rdd()) : SAME_ORDER;
    }
    Repeatability input =
        PlanNodes.inputs(node).stream()
            .map(Repeatability::of)
            .max(Comparator.naturalOrder())
            .orElse(SAME_ORDER);
    Repeatability values =
        input.atLeast(dependsOnChance(node, input) ? SAME_PARTITIONS : SAME_ORDER);
    if (WITHOUT_SHUFFLE.matcher(node.nodeName()).matches()) {
      return values;
    }
    if (node instanceof GlobalLimit) {
      // All rows go to one partition, which keeps the rows that arrive first.
      return input.atLeast(SAME_PARTITIONS);
    }
    return values.compareTo(SAME_PARTITIONS) >= 0 ? NONE : SAME_ROWS;
  }

  private static Repeatability of(RDD<?> rows) {
    String level = Reflection.call(rows, "outputDeterministicLevel").toString();
    return level.equals("DETERMINATE") ? SAME_ORDER : level.equals("UNORDERED") ? SAME_ROWS : NONE;
  }

  /**
   * Whether a node's values or choice of rows may differ in a recomputation. Spark's own random
   * functions are seeded, so they differ only if the rows come in another order.
   */
  private static boolean dependsOnChance(LogicalPlan node, Repeatability input) {
    boolean reordered = input != SAME_ORDER;
    return (reordered && BY_POSITION.matcher(node.nodeName()).matches())
        || PlanNodes.expressions(node)
            .anyMatch(
                part ->
                    !part.deterministic() && (reordered || part instanceof UserDefinedExpression));
  }

  private Repeatability atLeast(Repeatability other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
