package io.featuregen.spark.run;

import static java.util.Arrays.asList;
import static java.util.stream.Collectors.joining;

import io.featuregen.core.error.ConfigException;
import io.featuregen.core.exec.Execution;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.plan.Plan;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.NumberText;
import io.featuregen.spark.exec.BoundJob;
import io.featuregen.spark.exec.FirstRows;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.report.TextTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Formats the first rows of an input, with each feature's value beside the inputs that it reads.
 */
public final class Preview {
  private static final int MAX_CELL = 60;

  private Preview() {}

  /**
   * Returns the lines that {@code featuregen preview} prints. A problem that would only keep the
   * output from being written is a warning here.
   */
  public static List<String> execute(JobScope scope) throws IOException {
    JobInputs inputs = new JobInputs(scope).warnOfConfig();
    SourceTable source = inputs.open();
    BoundJob bound = inputs.bind(source);
    ConfigException.throwIfAny(bound.inputProblems());
    bound.problems().forEach(scope::warn);
    bound.typeWarnings().forEach(scope::warn);
    List<String> lines = of(source, bound, scope.get(Options.PREVIEW_ROWS));
    if (lines.isEmpty()) {
      scope.warn("the input is empty.");
    }
    return lines;
  }

  /**
   * Returns the preview of the first {@code count} rows as lines to print. Bad values are shown,
   * and do not stop the preview.
   */
  static List<String> of(SourceTable source, BoundJob bound, int count) throws IOException {
    FirstRows rows = new FirstRows(source, bound.neededColumns(), count);
    Execution execution = new Execution(bound.plan(), bound.layout());
    List<String> lines = new ArrayList<>();
    for (int row = 0; row < rows.size(); row++) {
      int current = row;
      Function<String, String> input = name -> show(rows.get(current, name));
      lines.add(
          "Row "
              + (row + 1)
              + bound.reserves().stream()
                  .map(reserve -> "  " + reserve.name() + "=" + input.apply(reserve.column()))
                  .collect(joining()));
      if (rows.malformed(row).isPresent()) {
        lines.add("  ! " + rows.malformed(row).get());
      } else {
        execution.run(rows.loader(row, bound.plan()), 0, 1, row);
        lines.addAll(describe(bound.plan(), execution, input));
      }
    }
    return lines;
  }

  private static List<String> describe(
      Plan plan, Execution execution, Function<String, String> input) {
    List<List<String>> table = new ArrayList<>();
    for (Feature feature : plan.graph().reported()) {
      String reads =
          feature.inputs().stream()
              .map(
                  source ->
                      source.side().isColumn()
                          ? source.name() + "=" + input.apply(plan.column(source).name())
                          : Messages.name(source.side()) + ":" + source.name())
              .collect(joining("  "));
      table.add(
          asList(
              feature.name() + (feature.isStub() ? " (stub)" : ""),
              show(execution.result(feature).plain(0)),
              "<- " + reads));
    }
    List<String> lines = new ArrayList<>(TextTable.of(table));
    execution.badValues().forEach(bad -> lines.add("  ! " + bad.message()));
    return lines;
  }

  private static String show(@Nullable Object value) {
    String text = Messages.visible(text(value));
    return text.length() > MAX_CELL ? text.substring(0, MAX_CELL) + "..." : text;
  }

  private static String text(@Nullable Object value) {
    if (value instanceof List) {
      return ((List<?>) value)
          .stream().limit(MAX_CELL).map(Preview::text).collect(joining(", ", "[", "]"));
    }
    if (value instanceof Map) {
      return ((Map<?, ?>) value)
          .entrySet().stream()
              .limit(MAX_CELL)
              .map(pair -> text(pair.getKey()) + ": " + text(pair.getValue()))
              .collect(joining(", ", "{", "}"));
    }
    return value == null ? "null" : "".equals(value) ? "''" : NumberText.of(value);
  }
}
