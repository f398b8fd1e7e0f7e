package io.featuregen.spark.cli;

import static java.util.Arrays.asList;
import static java.util.stream.Collectors.joining;

import io.featuregen.core.FgHandler;
import io.featuregen.core.graph.Feature;
import io.featuregen.core.plan.Execution;
import io.featuregen.core.plan.Layout;
import io.featuregen.core.plan.Plan;
import io.featuregen.core.plan.RowSource;
import io.featuregen.core.text.Names;
import io.featuregen.core.text.NumberText;
import io.featuregen.spark.catalyst.Frames;
import io.featuregen.spark.catalyst.RowBatch;
import io.featuregen.spark.job.BatchSource;
import io.featuregen.spark.job.Binding;
import io.featuregen.spark.job.Marks;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The first rows of an input, each feature beside what it reads. */
final class Preview {
  private static final int MAX_CELL = 60;

  private Preview() {}

  /** Lines to print. Bad values are shown, and stop nothing. */
  static List<String> of(Dataset<Row> samples, FgHandler handler, List<String> reserves, int rows) {
    Binding binding = new Binding(samples.schema(), handler, reserves, Layout.MERGED).checked();
    List<String> columns = binding.neededColumns();
    StructType schema = Frames.select(samples, columns).schema();
    List<InternalRow> first =
        Frames.rows(Frames.select(samples, columns)).map(InternalRow::copy).take(rows);
    Execution execution = new Execution(binding.plan(), Layout.COLUMNS);
    RowBatch batch = new RowBatch(first);
    RowSource source = new BatchSource(binding.plan(), schema).over(batch);
    List<String> lines = new ArrayList<>();
    for (int row = 0; row < first.size(); row++) {
      int current = row;
      Function<String, String> input =
          name ->
              show(batch.plain(schema.fieldIndex(name), current, schema.apply(name).dataType()));
      lines.add(
          "Row "
              + (row + 1)
              + binding.reserves().stream()
                  .map(reserve -> "  " + reserve.name() + "=" + input.apply(reserve.column()))
                  .collect(joining()));
      String malformed =
          columns.contains(Marks.MALFORMED)
              ? batch.text(schema.fieldIndex(Marks.MALFORMED), row)
              : null;
      if (malformed != null) {
        lines.add("  ! " + malformed);
      } else {
        execution.run(source, row, row + 1, row);
        lines.addAll(describe(binding.plan(), execution, input));
      }
    }
    return lines;
  }

  private static List<String> describe(
      Plan plan, Execution execution, Function<String, String> input) {
    List<List<String>> table = new ArrayList<>();
    for (Feature feature : plan.graph().reported()) {
      String reads =
          feature.sources().stream()
              .map(
                  source ->
                      source.side().isColumn()
                          ? source.name() + "=" + input.apply(plan.column(source).name())
                          : Names.of(source.side()) + ":" + source.name())
              .collect(joining("  "));
      table.add(
          asList(
              feature.name() + (feature.isStub() ? " (stub)" : ""),
              show(execution.result(feature).plain(0)),
              "<- " + reads));
    }
    List<String> lines = new ArrayList<>(Console.table(table));
    execution.badValues().forEach(bad -> lines.add("  ! " + bad.message()));
    return lines;
  }

  private static String show(@Nullable Object value) {
    String text = Names.visible(text(value));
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
