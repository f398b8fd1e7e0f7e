package io.featuregen.spark.probe;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.JsonNode;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.plain.PlainRows;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.plan.Graph;
import io.featuregen.core.plan.Plan;
import io.featuregen.core.plan.SchemaField;
import io.featuregen.core.spec.Assumption;
import io.featuregen.core.text.Messages;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Compares what pyfg recorded for one feature with our values. */
final class FeatureComparison {
  /** A test row, with both pyfg's result and ours. */
  static final class Row {
    final Map<String, @Nullable Object> inputs;
    final List<SchemaField> schema;
    final @Nullable ValueRule rule;
    final OurValue ours;
    final List<?> theirs;
    final boolean agrees;

    Row(
        TestRows rows,
        int index,
        List<SchemaField> schema,
        OurValue ours,
        List<?> theirs,
        VectorType type) {
      this.inputs = rows.row(index);
      this.schema = schema;
      this.rule = rows.rule(index);
      this.ours = ours;
      this.theirs = theirs;
      this.agrees = ours.error == null && ResultForm.same(ResultForm.of(ours.value, type), theirs);
    }
  }

  private final Graph graph;
  private final Feature feature;
  private final Verdicts verdicts;
  private final List<Row> compared = new ArrayList<>();
  private final List<String> refusals = new ArrayList<>();

  FeatureComparison(Graph graph, String name, Verdicts verdicts) {
    this.graph = graph;
    this.feature = requireNonNull(graph.features().get(name));
    this.verdicts = verdicts;
    graph.executionOrder().forEach(part -> part.assumptions().forEach(verdicts::expect));
  }

  /** Compares one batch of {@code rows.json} with pyfg's recorded outcome for each of its rows. */
  void add(JsonNode batch, JsonNode outcomes) {
    TestRows rows = parse(batch);
    if (isRandom()) {
      return;
    }
    List<SchemaField> wholeBatch = new PlainRows(rows.columns()).schema();
    for (int index = 0; index < rows.size(); index++) {
      JsonNode outcome = outcomes.path(index);
      // pyfg inferred the column types from the rows that it was given in one call.
      List<Integer> call = new ArrayList<>();
      outcome.path("call").forEach(row -> call.add(row.asInt()));
      List<SchemaField> schema =
          call.isEmpty() ? wholeBatch : new PlainRows(rows.select(call).columns()).schema();
      OurValue ours = new OurValue(feature, new Plan(graph, schema), rows.row(index));
      if (outcome.has("value")) {
        List<?> theirs = ResultForm.of(plain(outcome.get("value")), feature.type());
        compared.add(new Row(rows, index, schema, ours, theirs, feature.type()));
      } else {
        refusals.add(
            show(rows.row(index)) + ": " + Messages.visible(outcome.path("refused").asText()));
        if (ours.error != null
            && rows.rule(index) == ValueRule.BAD_VALUE
            && !outcome.has("config")) {
          verdicts.add(ValueRule.BAD_VALUE, true);
        }
      }
    }
  }

  /**
   * Records a verdict on each assumption that the rows tested. A row that was made to test a rule
   * refutes that rule only if the ordinary rows agree, since otherwise the cause may lie anywhere.
   */
  void judge() {
    boolean ordinaryRowsAgree = compared.stream().allMatch(row -> row.rule != null || row.agrees);
    for (Row row : compared) {
      boolean blamesDefault = row.rule == ValueRule.NO_VALUE && !row.ours.assumptions.isEmpty();
      if (row.agrees || row.rule == null || (blamesDefault && ordinaryRowsAgree)) {
        row.ours.assumptions.forEach(assumption -> verdicts.add(assumption, row.agrees));
      }
      if (row.rule != null && (row.agrees || (ordinaryRowsAgree && !blamesDefault))) {
        verdicts.add(row.rule, row.agrees);
      }
    }
  }

  /** Returns whether the feature depends on random numbers, which cannot be compared. */
  boolean isRandom() {
    return graph.executionOrder().stream()
        .anyMatch(part -> part.assumptions().contains(Assumption.RANDOM));
  }

  int comparedRows() {
    return compared.size();
  }

  /** For each row that pyfg refused, its inputs and the reason. */
  List<String> refusals() {
    return refusals;
  }

  List<Row> differences() {
    return compared.stream().filter(row -> !row.agrees).collect(toList());
  }

  String describe(Row row) {
    String ours =
        row.ours.error == null
            ? ResultForm.show(ResultForm.of(row.ours.value, feature.type()))
            : "an error (" + row.ours.error + ")";
    return show(row.inputs)
        + ": pyfg gives "
        + ResultForm.show(row.theirs)
        + ", featuregen "
        + ours;
  }

  private TestRows parse(JsonNode batch) {
    TestRows rows = new TestRows();
    for (JsonNode name : batch.path("rules")) {
      Map<String, @Nullable Object> row = new LinkedHashMap<>();
      batch
          .path("inputs")
          .properties()
          .forEach(column -> row.put(column.getKey(), plain(column.getValue().path(rows.size()))));
      ValueRule rule =
          name.isNull() ? null : ValueRule.valueOf(name.asText().toUpperCase(Locale.ROOT));
      Optional.ofNullable(rule).ifPresent(verdicts::expect);
      rows.add(row, rule);
    }
    return rows;
  }

  private static @Nullable Object plain(JsonNode value) {
    return KitFiles.JSON.convertValue(value, Object.class);
  }

  private static String show(Map<String, @Nullable Object> inputs) {
    return inputs.entrySet().stream()
        .map(input -> Messages.visible(input.getKey()) + "=" + ResultForm.show(input.getValue()))
        .collect(joining(", "));
  }
}
