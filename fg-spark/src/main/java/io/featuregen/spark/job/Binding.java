package io.featuregen.spark.job;

import static java.util.Arrays.asList;
import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.FgHandler;
import io.featuregen.core.config.Findings;
import io.featuregen.core.error.ConfigException;
import io.featuregen.core.graph.Graph;
import io.featuregen.core.plan.Layout;
import io.featuregen.core.plan.Plan;
import io.featuregen.core.text.Names;
import io.featuregen.spark.catalyst.SparkTypes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** A handler bound to the schema of an input: what is read, what is written, and what is wrong. */
public final class Binding {
  private final StructType input;
  private final FgHandler handler;
  private final Layout layout;
  private final Plan plan;
  private final List<Reserve> reserves = new ArrayList<>();
  private final List<String> problems;

  public Binding(StructType input, FgHandler handler, List<String> reserves, Layout layout) {
    this.input = input;
    this.handler = handler;
    this.layout = layout;
    Graph graph = handler.recipe().graph();
    plan = new Plan(graph, SparkTypes.columns(Marks.data(input)));
    problems = handler.problems();
    problems.addAll(plan.problems());
    problems.addAll(layout.problems(graph));
    List<String> columns = asList(input.fieldNames());
    reserves.stream()
        .map(String::trim)
        .filter(text -> !text.isEmpty())
        .distinct()
        .forEach(text -> bind(Reserve.parse(text), columns));
    this.reserves.sort(Comparator.comparingInt(reserve -> columns.indexOf(reserve.column())));
    checkNames(layout.columns(graph).keySet());
  }

  public List<String> problems() {
    return problems;
  }

  public Binding checked() {
    ConfigException.throwIfAny(problems);
    return this;
  }

  public FgHandler handler() {
    return handler;
  }

  public Plan plan() {
    return plan;
  }

  Layout layout() {
    return layout;
  }

  public List<Reserve> reserves() {
    return reserves;
  }

  /** The reserves, then the features. */
  public StructType outputSchema() {
    List<StructField> fields = new ArrayList<>();
    for (Reserve reserve : reserves) {
      StructField field = input.apply(reserve.column());
      fields.add(new StructField(reserve.name(), field.dataType(), true, field.metadata()));
    }
    layout
        .columns(plan.graph())
        .forEach(
            (name, type) ->
                fields.add(DataTypes.createStructField(name, SparkTypes.toSpark(type), true)));
    return new StructType(fields.toArray(new StructField[0]));
  }

  /** The columns that a run reads, in input order. */
  public List<String> neededColumns() {
    Set<String> needed = new HashSet<>(singletonList(Marks.MALFORMED));
    plan.columns().forEach(column -> needed.add(column.name()));
    reserves.forEach(reserve -> needed.add(reserve.column()));
    return Arrays.stream(input.fieldNames()).filter(needed::contains).collect(toList());
  }

  private void bind(Reserve reserve, List<String> columns) {
    List<String> matches = Names.matches(reserve.column(), columns);
    String subject = "Reserve " + Names.quote(reserve.column());
    if (matches.isEmpty()) {
      problems.add(
          subject + " is not a column of the input." + Names.suggest(reserve.column(), columns));
    } else if (matches.size() > 1 || Collections.frequency(columns, matches.get(0)) > 1) {
      problems.add(
          subject + " matches several columns of the input: " + String.join(", ", matches) + ".");
    } else {
      reserves.add(reserve.spelt(matches.get(0)));
    }
  }

  private void checkNames(Set<String> features) {
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    for (String feature : features) {
      if (!taken.add(feature)) {
        problems.add(
            Findings.about(feature)
                + "another feature's name differs only in case, which a table cannot tell apart.");
      }
    }
    for (Reserve reserve : reserves) {
      String clash = reserve.clash(features);
      if (clash != null || !taken.add(reserve.name())) {
        problems.add(
            clash != null ? clash : "Reserve " + Names.quote(reserve.name()) + " is listed twice.");
      }
    }
  }
}
