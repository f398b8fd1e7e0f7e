package io.featuregen.spark.catalyst;

import static java.util.Arrays.asList;
import static java.util.Collections.emptyList;
import static java.util.stream.Collectors.toList;

import io.featuregen.spark.storage.Fingerprint;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.UserDefinedExpression;
import org.apache.spark.sql.catalyst.plans.logical.LeafNode;
import org.apache.spark.sql.catalyst.plans.logical.LocalRelation;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.ScriptTransformation;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;
import scala.Product;

/**
 * The fingerprint of a query: its optimized plan, part by part, with the files that each scan
 * reads. In that plan views are expanded, partitions pruned and the current date filled in. Only
 * parts of known kinds are described, so anything else makes the fingerprint unknown rather than
 * incomplete.
 */
public final class PlanFingerprint {
  private static final Pattern SPARKS_OWN =
      Pattern.compile("(scala|org\\.apache\\.spark\\.sql\\.(catalyst|types))\\..*");

  private final List<String> facts = new ArrayList<>();

  /**
   * Maps Spark's column ids, which differ in each query, to numbers in the order in which the
   * columns are met.
   */
  private final Map<Long, Integer> columns = new HashMap<>();

  private @Nullable String obstacle;

  private PlanFingerprint() {}

  public static Fingerprint of(Dataset<Row> query) {
    PlanFingerprint plan = new PlanFingerprint();
    plan.add(query.queryExecution().optimizedPlan());
    return plan.obstacle == null ? Fingerprint.of(plan.facts) : Fingerprint.unknown(plan.obstacle);
  }

  private void add(@Nullable Object part) {
    if (obstacle != null) {
      return;
    }
    facts.add(
        part == null
            ? "null"
            : part instanceof scala.collection.Iterable ? "(" : part.getClass().getName());
    if (part instanceof LeafNode) {
      addTable((LogicalPlan) part);
    } else if (part instanceof Expression) {
      addExpression((Expression) part);
    } else if (part instanceof scala.collection.Iterable) {
      Reflection.elements(Object.class, part).forEach(this::add);
    } else if (part != null) {
      addValue(part);
    }
    facts.add(")");
  }

  private void addExpression(Expression expression) {
    if (expression instanceof NamedExpression) {
      add(((NamedExpression) expression).exprId());
      add(expression.dataType());
      Reflection.list(Expression.class, expression, "children").forEach(this::add);
    } else if (expression instanceof Literal) {
      add(expression.dataType());
      addCell(PlainValues.of(((Literal) expression).value(), expression.dataType()));
    } else if (!expression.deterministic()
        && Reflection.list(Expression.class, expression, "children").stream()
            .allMatch(Expression::deterministic)) {
      obstacle =
          "its query calls "
              + expression.prettyName()
              + "(), which may give other values each time";
    } else if (expression instanceof UserDefinedExpression) {
      obstacle = "its query calls a user-defined function";
    } else {
      addValue(expression);
    }
  }

  private void addValue(Object value) {
    if (value instanceof ExprId) {
      facts.add(
          String.valueOf(columns.computeIfAbsent(((ExprId) value).id(), id -> columns.size())));
    } else if (value instanceof DataType) {
      facts.add(((DataType) value).json());
    } else if (isPlain(value)) {
      facts.add(value.toString());
    } else if (value instanceof Product
        && SPARKS_OWN.matcher(value.getClass().getName()).matches()
        && !(value instanceof ScriptTransformation)) {
      IntStream.range(0, ((Product) value).productArity())
          .mapToObj(((Product) value)::productElement)
          .forEach(this::add);
    } else {
      obstacle =
          "its query holds code whose effect is not known (" + value.getClass().getName() + ")";
    }
  }

  /** Whether a value's {@code toString} describes it completely. */
  private static boolean isPlain(Object value) {
    return Stream.of(
                String.class,
                Number.class,
                Boolean.class,
                Character.class,
                Enum.class,
                ZoneId.class,
                UTF8String.class,
                Decimal.class,
                scala.Enumeration.Value.class)
            .anyMatch(type -> type.isInstance(value))
        || (value instanceof Class && ((Class<?>) value).getName().startsWith("org.apache.spark."));
  }

  private void addCell(@Nullable Object cell) {
    Collection<?> parts =
        cell instanceof Map
            ? ((Map<?, ?>) cell)
                .entrySet().stream()
                    .map(pair -> asList(pair.getKey(), pair.getValue()))
                    .collect(toList())
            : cell instanceof List ? (List<?>) cell : emptyList();
    facts.add(
        parts.isEmpty()
            ? (cell == null ? "null" : "=" + Arrays.deepToString(new Object[] {cell}))
            : parts.size() + " parts");
    parts.forEach(this::addCell);
  }

  private void addTable(LogicalPlan leaf) {
    Reflection.list(Expression.class, leaf, "output").forEach(this::add);
    facts.add(leaf.schema().json());
    if (leaf instanceof LocalRelation) {
      Reflection.list(InternalRow.class, leaf, "data")
          .forEach(row -> addCell(PlainValues.of(row, leaf.schema())));
    } else if (leaf.nodeName().matches("Range|OneRowRelation")) {
      addValue(leaf);
    } else {
      Fingerprint table = TableFingerprint.of(leaf);
      facts.add(table.digest().orElse(""));
      obstacle = table.digest().isPresent() ? obstacle : table.obstacle();
    }
  }
}
