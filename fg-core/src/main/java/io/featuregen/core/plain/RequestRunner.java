package io.featuregen.core.plain;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.error.BadValueException;
import io.featuregen.core.error.ConfigException;
import io.featuregen.core.exec.BadValue;
import io.featuregen.core.exec.ColumnLoader;
import io.featuregen.core.exec.EncodedVector;
import io.featuregen.core.exec.Execution;
import io.featuregen.core.plan.ColumnUses;
import io.featuregen.core.plan.DeclaredColumns;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.plan.Graph;
import io.featuregen.core.plan.Layout;
import io.featuregen.core.plan.Plan;
import io.featuregen.core.plan.SchemaField;
import io.featuregen.core.plan.SqlType;
import io.featuregen.core.plan.TypeDependence;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Computes requests of plain Java values, on any number of threads. The plan for each combination
 * of input types is kept, and so are the buffers of each call, which a later call takes over.
 */
public final class RequestRunner {
  /**
   * The maximum number of cached plans. Guessed types can combine in very many ways, and each plan
   * holds buffers.
   */
  private static final int MAX_PLANS = 16;

  private final Graph graph;
  private final DeclaredColumns declared;
  private final ColumnUses uses;
  private final int batchRows;
  private final boolean failsOnBadValue;
  private final List<Feature> outputs;

  /** For each output in config order, its index among the engine's outputs. */
  private final int[] outputIndexes;

  private final Map<List<SchemaField>, BoundPlan> plans = new ConcurrentHashMap<>();

  /** The features, bad values and warnings of one request. */
  public static final class Response {
    /** The values of each output feature, in config order. */
    public final List<FeatureRows> features = new ArrayList<>();

    /** The bad values, in the order of their rows. */
    public final List<BadValue> badValues = new ArrayList<>();

    public final List<String> warnings;

    private Response(List<String> warnings) {
      this.warnings = warnings;
    }
  }

  private static final class BoundPlan {
    final Plan plan;
    final List<SchemaField> columns;
    final List<SqlType> types;
    final List<String> warnings;
    final Deque<Execution> idle = new ConcurrentLinkedDeque<>();

    BoundPlan(Plan plan, DeclaredColumns declared) {
      ConfigException.throwIfAny(plan.problems());
      this.plan = plan;
      columns = plan.columns();
      types = PlainRows.typesOf(columns, declared);
      warnings = new TypeDependence(plan).warnings(column -> "Declare its type by withInputTypes.");
    }
  }

  public RequestRunner(
      Graph graph, DeclaredColumns declared, int batchRows, boolean failsOnBadValue) {
    this.graph = graph;
    this.declared = declared;
    this.uses = new ColumnUses(graph.executionOrder());
    this.batchRows = batchRows;
    this.failsOnBadValue = failsOnBadValue;
    this.outputs = graph.outputs();
    this.outputIndexes = outputs.stream().mapToInt(graph.outputsByName()::indexOf).toArray();
  }

  /**
   * Computes the features of some rows.
   *
   * @param nullTypes the types to assume for columns that are not declared and hold only nulls
   * @throws FgException if the input is wrong
   */
  public Response run(PlainRows rows, Map<String, ValueType> nullTypes) {
    BoundPlan bound = planFor(rows.schema(uses, declared, nullTypes));
    Execution idle = bound.idle.poll();
    Execution execution = idle != null ? idle : new Execution(bound.plan, Layout.COLUMNS);
    Response response = new Response(bound.warnings);
    compute(execution, rows.loader(bound.columns, bound.types), rows.rows(), response);
    // An execution that has thrown is not used again.
    bound.idle.push(execution);
    if (failsOnBadValue && !response.badValues.isEmpty()) {
      BadValue bad = response.badValues.get(0);
      throw new BadValueException(
          bad.message() + " It is in row " + bad.row() + ", counting from 0.");
    }
    return response;
  }

  private BoundPlan planFor(List<SchemaField> schema) {
    BoundPlan bound = plans.get(schema);
    if (bound == null) {
      bound = new BoundPlan(new Plan(graph, schema), declared);
      if (plans.size() >= MAX_PLANS) {
        plans.clear();
      }
      plans.put(schema, bound);
    }
    return bound;
  }

  private void compute(Execution execution, ColumnLoader source, int rows, Response response) {
    outputs.forEach(feature -> response.features.add(new FeatureRows(feature)));
    long firstPosition = ThreadLocalRandom.current().nextLong();
    for (int from = 0; from < rows && (!failsOnBadValue || response.badValues.isEmpty()); ) {
      int count =
          execution.run(
              source, from, from + Math.min(rows - from, batchRows), firstPosition + from);
      for (BadValue bad : execution.badValues()) {
        response.badValues.add(bad.at(from + bad.row()));
      }
      for (int i = 0; i < outputIndexes.length; i++) {
        EncodedVector output = execution.outputs().get(outputIndexes[i]);
        response.features.get(i).add(output, count, execution.isConstant(output));
      }
      from += count;
    }
  }
}
