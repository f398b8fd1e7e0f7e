package io.featuregen.spark.run;

import static java.util.Arrays.asList;
import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.FgHandler;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.plan.Graph;
import io.featuregen.core.plan.Layout;
import io.featuregen.core.plan.Plan;
import io.featuregen.core.plan.SchemaField;
import io.featuregen.core.plan.TypeDependence;
import io.featuregen.core.spec.Assumption;
import io.featuregen.core.spec.Side;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Numbers;
import io.featuregen.spark.exec.BoundJob;
import io.featuregen.spark.exec.Reserve;
import io.featuregen.spark.report.TextTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The summary that {@code featuregen check} prints for a valid config. */
final class ConfigSummary {

  private final FgHandler handler;
  private final Graph graph;
  private final @Nullable BoundJob bound;
  private final Predicate<String> untyped;
  private final List<String> lines = new ArrayList<>();

  ConfigSummary(FgHandler handler, @Nullable BoundJob bound, Predicate<String> untyped) {
    this.untyped = untyped;
    this.handler = handler;
    this.graph = handler.graph();
    this.bound = bound;
  }

  List<String> lines(List<String> reserves, Layout layout) {
    section(
        "Inputs",
        Stream.of(Side.USER, Side.ITEM, Side.CONTEXT)
            .map(side -> asList(Messages.name(side), names(graph.inputs(side)))));
    section(
        "Features, in config order",
        graph.features().values().stream()
            .map(feature -> asList(feature.name(), feature.operator(), traits(feature))));
    section("Output schema", schema(reserves, layout));
    assumptions(layout);
    if (bound != null) {
      typeSensitiveFeatures(bound.plan());
    }
    lines.add(
        "The config is valid: "
            + Numbers.count(graph.outputs().size(), "feature")
            + ", "
            + Messages.name(handler.options().hash())
            + " hash.");
    return lines;
  }

  private Stream<List<String>> schema(List<String> reserves, Layout layout) {
    if (bound != null) {
      return Arrays.stream(bound.outputSchema().fields())
          .map(field -> asList(field.name(), field.dataType().catalogString()));
    }
    return Stream.concat(
        reserves.stream()
            .filter(text -> !text.isEmpty())
            .map(text -> asList(Reserve.parse(text).name(), "(reserve, as in the input)")),
        layout.columns(graph).entrySet().stream()
            .map(column -> asList(column.getKey(), column.getValue().sql())));
  }

  private void assumptions(Layout layout) {
    Map<Assumption, List<String>> features = new EnumMap<>(Assumption.class);
    for (Feature feature : graph.reported()) {
      Set<Assumption> assumptions =
          bound == null ? feature.assumptions() : bound.plan().assumptions(feature);
      assumptions.forEach(
          assumption ->
              features
                  .computeIfAbsent(assumption, absent -> new ArrayList<>())
                  .add(feature.name()));
    }
    if (layout.isMerged()) {
      features.put(Assumption.MERGED_LAYOUT, singletonList("features"));
    }
    lines.add(
        features.isEmpty()
            ? "No feature depends on an assumption about pyfg."
            : "Rules that are our choice, not proved or documented for pyfg");
    features.forEach(
        (assumption, names) -> {
          lines.add("  " + Messages.name(assumption) + ": " + assumption.rule());
          lines.add("    " + names(names));
        });
    lines.add("");
  }

  private void typeSensitiveFeatures(Plan plan) {
    Set<SchemaField> all = new LinkedHashSet<>();
    List<List<String>> rows = new ArrayList<>();
    for (Feature feature : graph.reported()) {
      List<SchemaField> columns =
          new TypeDependence(plan)
              .textColumns(feature).stream()
                  .filter(column -> untyped.test(column.name()))
                  .collect(toList());
      if (!columns.isEmpty()) {
        rows.add(
            asList(
                feature.name(),
                "reads " + names(columns.stream().map(SchemaField::name).collect(toList()))));
        all.addAll(columns);
      }
    }
    if (!rows.isEmpty()) {
      lines.add("Features whose values depend on whether a column is text or a number");
      lines.addAll(TextTable.of(rows));
      lines.add(
          "  CSV cells are text. If pyfg is served numbers, pass " + BoundJob.schemaOption(all));
      lines.add("");
    }
  }

  private void section(String title, Stream<List<String>> rows) {
    lines.add(title);
    lines.addAll(TextTable.of(rows.collect(toList())));
    lines.add("");
  }

  private static String traits(Feature feature) {
    return Stream.of(
            feature.sequence() == null ? "" : "sequence",
            feature.postProcessing().binner() == null ? "" : "binned",
            feature.isStub() ? "stub" : "")
        .filter(trait -> !trait.isEmpty())
        .collect(joining(", "));
  }

  private static String names(Collection<String> names) {
    return names.isEmpty() ? "(none)" : Messages.visible(String.join(", ", names));
  }
}
