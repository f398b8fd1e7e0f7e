package io.featuregen.spark.probe;

import static java.util.Arrays.asList;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.featuregen.core.plan.Feature;
import io.featuregen.core.plan.ResolvedInput;
import io.featuregen.core.plugin.InputForm;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes the rows that test one feature: an ordinary row, with one input changed at a time. */
final class EdgeRows {
  /**
   * The limit on a sequence's length below which a longer sequence is tested. Longer test sequences
   * would only slow the recording down.
   */
  private static final int MAX_STEPS = 10_000;

  private final Feature feature;
  private final List<Feature> needed;
  private final Map<String, @Nullable Object> typical = new LinkedHashMap<>();

  /**
   * Prepares the rows for a feature. {@code needed} has the feature and all features that it reads.
   */
  EdgeRows(Feature feature, List<Feature> needed) {
    this.feature = feature;
    this.needed = needed;
    forEachColumn(
        (reader, source) ->
            typical.putIfAbsent(
                source.name(), cell(reader, source, new EdgeValues(reader, source).typical())));
  }

  Set<String> columns() {
    return typical.keySet();
  }

  List<TestRows> make() {
    List<TestRows> batches = new ArrayList<>();
    batches.add(wholeRows());
    forEachColumn(
        (reader, source) -> {
          // The inputs of another output feature are varied in that feature's own test rows.
          if (reader.equals(feature) || reader.isStub()) {
            new EdgeValues(reader, source)
                .groups()
                .forEach(group -> batches.add(vary(reader, source, group)));
          }
        });
    return batches;
  }

  private TestRows vary(Feature reader, ResolvedInput source, List<EdgeValues.Edge> group) {
    TestRows rows = new TestRows();
    Object ordinary = group.get(0).value;
    for (EdgeValues.Edge edge : group) {
      rows.add(
          with(
              source,
              source.isPerStep()
                  ? steps(reader, ordinary, asList(edge.value, ordinary))
                  : edge.value),
          edge.rule);
    }
    if (source.isPerStep()) {
      rows.add(with(source, null), ValueRule.NO_VALUE);
    }
    return rows;
  }

  /**
   * Returns the ordinary row, and rows in which all inputs change together, to several values each
   * or to overlong sequences.
   */
  private TestRows wholeRows() {
    TestRows rows = new TestRows();
    rows.add(typical, null);
    Map<String, @Nullable Object> several = new LinkedHashMap<>(typical);
    Map<String, @Nullable Object> tooLong = new LinkedHashMap<>(typical);
    List<ResolvedInput> perStep = new ArrayList<>();
    forEachColumn(
        (reader, source) -> {
          if (source.input().form() == InputForm.TEXTS) {
            boolean first = source.equals(reader.inputs().get(0));
            several.put(
                source.name(), cell(reader, source, first ? "2\u001d1" : "2\u001d3\u001d4\u001d1"));
          }
          int limit = source.isPerStep() ? requireNonNull(reader.sequence()).maxSteps() : 0;
          if (limit > 0) {
            perStep.add(source);
            tooLong.put(
                source.name(), countingSteps(reader, source, limit < MAX_STEPS ? limit + 2 : 60));
          }
        });
    Stream.of(several, tooLong)
        .filter(row -> !row.equals(typical))
        .forEach(row -> rows.add(row, null));
    if (perStep.stream().map(ResolvedInput::name).distinct().count() > 1) {
      rows.add(with(perStep.get(0), tooLong.get(perStep.get(0).name())), ValueRule.BAD_VALUE);
    }
    return rows;
  }

  /**
   * Returns a sequence of {@code count} steps whose first step differs from the others, which shows
   * at which end the sequence is cut.
   */
  private static Object countingSteps(Feature reader, ResolvedInput source, int count) {
    EdgeValues values = new EdgeValues(reader, source);
    List<@Nullable Object> steps = new ArrayList<>(Collections.nCopies(count, values.typical()));
    steps.set(0, values.typical().replace('1', '2'));
    return steps(reader, "", steps);
  }

  private Map<String, @Nullable Object> with(ResolvedInput source, @Nullable Object value) {
    Map<String, @Nullable Object> row = new LinkedHashMap<>(typical);
    row.put(source.name(), value);
    return row;
  }

  private void forEachColumn(BiConsumer<Feature, ResolvedInput> action) {
    for (Feature reader : needed) {
      reader.inputs().stream()
          .filter(source -> source.side().isColumn())
          .forEach(source -> action.accept(reader, source));
    }
  }

  private static Object cell(Feature reader, ResolvedInput source, String text) {
    return source.isPerStep() ? steps(reader, text, asList(text, text)) : text;
  }

  /**
   * Returns the cell for a sequence. The steps are joined into a string if {@code ordinary} is
   * text, and otherwise stay a list.
   */
  private static Object steps(
      Feature reader, @Nullable Object ordinary, List<@Nullable Object> steps) {
    if (!(ordinary instanceof String)) {
      return steps;
    }
    String delimiter = requireNonNull(reader.sequence()).delimiter().toString();
    return steps.stream().map(step -> Objects.toString(step, "")).collect(joining(delimiter));
  }
}
