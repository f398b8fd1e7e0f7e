package io.featuregen.spark.format.csv;

import static java.util.Arrays.asList;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.plan.Feature;
import io.featuregen.core.plan.Layout;
import io.featuregen.core.spec.SequenceSpec;
import io.featuregen.core.text.Delimiter;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.exec.Binding;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SharedConf;
import io.featuregen.spark.format.BatchWriter;
import io.featuregen.spark.format.text.LineWriter;
import io.featuregen.spark.format.text.TextValues;
import java.io.IOException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * CSV as an output. Lists are joined as TorchEasyRec reads them, and nested reserves become JSON.
 */
public final class CsvOutput implements BatchWriter.Factory {
  private static final long serialVersionUID = 1L;
  private static final String BETWEEN_VALUES = String.valueOf(Delimiter.BETWEEN_VALUES);

  private final SharedConf conf;
  private final StructType schema;
  private final int reserves;
  private final ZoneId zone;

  /** The delimiter of each feature that is a sequence. */
  private final HashMap<String, String> stepDelimiters = new HashMap<>();

  public CsvOutput(JobScope scope, Binding binding) {
    conf = scope.sharedConf();
    schema = binding.storedSchema();
    reserves = binding.reserves().size();
    zone = SparkSessions.timeZone(scope.spark());
    for (Feature feature : binding.plan().graph().outputs()) {
      SequenceSpec sequence = feature.sequence();
      if (sequence != null && binding.layout() == Layout.COLUMNS) {
        stepDelimiters.put(feature.name(), sequence.delimiter().toString());
      }
    }
  }

  @Override
  public String extension() {
    return ".csv";
  }

  @Override
  public BatchWriter open(Path file) throws IOException {
    List<Function<Object, String>> formats =
        IntStream.range(0, schema.size()).mapToObj(this::formatOf).collect(toList());
    Set<String> names = new HashSet<>(asList(schema.fieldNames()));
    LineWriter writer = new LineWriter(file, conf.get(), schema, row -> line(row, formats, names));
    writer.writeLine(
        Stream.of(schema.fieldNames()).map(name -> CsvText.cell(name, ',')).collect(joining(",")));
    return writer;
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

  private Function<Object, String> formatOf(int column) {
    StructField field = schema.fields()[column];
    TextValues texts = new TextValues(field.name(), zone);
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
