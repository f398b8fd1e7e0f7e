package io.featuregen.spark.format.csv;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import io.featuregen.core.plan.Feature;
import io.featuregen.core.plan.Layout;
import io.featuregen.core.spec.SequenceSpec;
import io.featuregen.core.text.Delimiter;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.exec.Binding;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.format.text.LineOutput;
import io.featuregen.spark.format.text.TextValues;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * CSV as an output. Lists are joined as TorchEasyRec reads them, and nested reserves become JSON.
 */
public final class CsvOutput extends LineOutput {
  private static final long serialVersionUID = 1L;
  private static final String BETWEEN_VALUES = String.valueOf(Delimiter.BETWEEN_VALUES);

  private final int reserves;

  /** The delimiter of each feature that is a sequence. */
  private final HashMap<String, String> stepDelimiters = new HashMap<>();

  public CsvOutput(JobScope scope, Binding binding) {
    super(scope, binding, ".csv");
    reserves = binding.reserves().size();
    for (Feature feature : binding.plan().graph().outputs()) {
      SequenceSpec sequence = feature.sequence();
      if (sequence != null && binding.layout() == Layout.COLUMNS) {
        stepDelimiters.put(feature.name(), sequence.delimiter().toString());
      }
    }
  }

  @Override
  protected Optional<String> header(StructField[] fields) {
    return Optional.of(
        Stream.of(fields).map(field -> CsvText.cell(field.name(), ',')).collect(joining(",")));
  }

  @Override
  protected Function<List<@Nullable Object>, String> lineFormat(
      StructField[] fields, TextValues[] texts) {
    List<Function<Object, String>> formats =
        IntStream.range(0, fields.length)
            .mapToObj(i -> formatOf(i, fields[i], texts[i]))
            .collect(toList());
    Set<String> names = Stream.of(fields).map(StructField::name).collect(toSet());
    return row -> line(row, formats, names);
  }

  /** A row that would pass for a header, or for no row at all, gets quotes. */
  private static String line(
      List<@Nullable Object> row, List<Function<Object, String>> formats, Set<String> names) {
    List<@Nullable String> cells = new ArrayList<>(row.size());
    for (int i = 0; i < row.size(); i++) {
      Object value = row.get(i);
      cells.add(value == null ? null : formats.get(i).apply(value));
    }
    if (cells.stream().allMatch(Objects::isNull)) {
      cells.set(0, "");
    }
    boolean likeHeader = names.containsAll(cells);
    return cells.stream()
        .map(cell -> likeHeader && cell != null ? CsvText.quoted(cell) : CsvText.cell(cell, ','))
        .collect(joining(","));
  }

  private Function<Object, String> formatOf(int column, StructField field, TextValues texts) {
    if (column < reserves) {
      return value -> texts.cell(value, field.dataType());
    }
    String delimiter = stepDelimiters.get(field.name());
    if (delimiter == null) {
      return value -> joined(value, texts);
    }
    return steps ->
        ((List<?>) steps)
            .stream()
                .map(step -> step == null ? "" : without(delimiter, joined(step, texts), texts))
                .collect(joining(delimiter));
  }

  private static String joined(Object unit, TextValues texts) {
    if (unit instanceof Map) {
      return ((Map<?, ?>) unit)
          .entrySet().stream()
              .map(
                  pair ->
                      without(":", without(BETWEEN_VALUES, texts.text(pair.getKey()), texts), texts)
                          + ":"
                          + pair.getValue())
              .collect(joining(BETWEEN_VALUES));
    }
    return unit instanceof List
        ? ((List<?>) unit)
            .stream()
                .map(value -> without(BETWEEN_VALUES, texts.text(value), texts))
                .collect(joining(BETWEEN_VALUES))
        : texts.text(unit);
  }

  private static String without(String delimiter, String text, TextValues texts) {
    if (text.contains(delimiter)) {
      throw texts.unwritable(
          text, "it holds " + Messages.quote(delimiter) + ", at which its CSV cell is split");
    }
    return text;
  }
}
