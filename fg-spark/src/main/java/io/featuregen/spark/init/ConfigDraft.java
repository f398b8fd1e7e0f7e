package io.featuregen.spark.init;

import static java.util.Arrays.asList;
import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.column.Values;
import io.featuregen.core.dialect.Json;
import io.featuregen.core.error.ConfigException;
import io.featuregen.core.error.FgException;
import io.featuregen.core.plan.Graph;
import io.featuregen.core.text.ColumnNames;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.NumberParser;
import io.featuregen.core.text.Suggestions;
import io.featuregen.spark.catalyst.PlainValues;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.exec.Labels;
import io.featuregen.spark.exec.RejectFormat;
import io.featuregen.spark.exec.Reserve;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.exec.UnreadableColumn;
import io.featuregen.spark.task.InputBatch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** An fg.json drafted from one pass over a sample, with the reason for each choice. */
public final class ConfigDraft {
  /** The sample is the first rows of so many parts of the input, spread over it. */
  private static final int SAMPLED_PARTS = 8;

  private final ObjectNode root = JsonNodeFactory.instance.objectNode();
  private final List<List<String>> choices = new ArrayList<>();
  private final long rows;

  /**
   * Drafts a config.
   *
   * @param reserves the columns to copy; those that are named like labels become no features either
   *     way
   * @param partitionKeys the columns to leave out
   */
  public ConfigDraft(
      SourceTable source,
      Optional<List<String>> reserves,
      List<String> partitionKeys,
      int sampleRows)
      throws IOException {
    List<String> names = asList(source.schema().fieldNames());
    List<Reserve> copied =
        reserves
            .orElseGet(() -> names.stream().filter(Labels::isNamedLikeLabel).collect(toList()))
            .stream()
            .map(Reserve::parse)
            .collect(toList());
    ConfigException.throwIfAny(
        copied.stream()
            .map(Reserve::column)
            .filter(name -> ColumnNames.matches(name, names).isEmpty())
            .map(
                name ->
                    "Reserve "
                        + Messages.quote(name)
                        + " is not a column of the input."
                        + Suggestions.suggest(name, names))
            .collect(toList()));
    copied.forEach(
        reserve ->
            root.withArray("reserves")
                .add(
                    reserve.column().equals(reserve.name())
                        ? reserve.name()
                        : reserve.column() + " as " + reserve.name()));
    Set<String> reserved =
        copied.stream()
            .flatMap(reserve -> ColumnNames.matches(reserve.column(), names).stream())
            .collect(toSet());
    List<String> candidates = new ArrayList<>();
    for (StructField column : source.schema().fields()) {
      Optional<String> reason = reasonToLeaveOut(column, partitionKeys);
      if (reserved.contains(column.name())) {
        choices.add(
            asList(
                column.name(),
                "reserve",
                reserves.isPresent() ? "as asked" : "it is named like a label"));
      } else if (reason.isPresent()) {
        choices.add(asList(column.name(), "left out", reason.get()));
      } else {
        candidates.add(column.name());
      }
    }
    StructType columns = SparkTypes.select(source.schema(), candidates);
    ColumnProfile[] profiles = profile(source.scan(candidates, 256), columns, sampleRows);
    rows = profiles.length == 0 ? 0 : profiles[0].rows;
    for (int i = 0; i < profiles.length; i++) {
      ColumnChoice choice = new ColumnChoice(columns.fields()[i], profiles[i]);
      Optional.ofNullable(choice.feature).ifPresent(root.withArray("features")::add);
      choices.add(asList(candidates.get(i), choice.kind, choice.reason));
    }
    if (features() == 0) {
      throw new FgException(
          rows == 0 && !candidates.isEmpty()
              ? "The input is empty, so there is nothing to draft a config from."
              : "No column of the input can become a feature.");
    }
  }

  public String json() {
    return Json.pretty(root);
  }

  /** For each column: its name, what it became, and why. */
  public List<List<String>> choices() {
    return choices;
  }

  public long sampledRows() {
    return rows;
  }

  public int features() {
    return root.path("features").size();
  }

  public boolean needsFit() {
    return root.findValue(Graph.FIT) != null;
  }

  private static Optional<String> reasonToLeaveOut(StructField column, List<String> partitionKeys) {
    String name = column.name();
    if (Labels.isNamedLikeLabel(name)) {
      return Optional.of("it is named like a label");
    }
    if (name.matches("(?i)dt|ds|" + RejectFormat.REASON)
        || !ColumnNames.matches(name, partitionKeys).isEmpty()) {
      return Optional.of("it names a partition, or is no data");
    }
    return UnreadableColumn.reason(column).map(reason -> "it cannot be read");
  }

  private static ColumnProfile[] profile(
      JavaRDD<InputBatch> batches, StructType columns, int sampleRows) {
    int stride = (batches.getNumPartitions() - 1) / SAMPLED_PARTS + 1;
    int share = (sampleRows - 1) / Math.max(1, (batches.getNumPartitions() - 1) / stride + 1) + 1;
    ColumnProfile[] total = profilePart(Collections.emptyIterator(), columns, 0);
    batches
        .mapPartitionsWithIndex(
            (part, own) ->
                part % stride == 0
                    ? singletonList(profilePart(own, columns, share)).iterator()
                    : Collections.<ColumnProfile[]>emptyIterator(),
            false)
        .collect()
        .forEach(part -> IntStream.range(0, total.length).forEach(i -> total[i].merge(part[i])));
    return total;
  }

  private static ColumnProfile[] profilePart(
      Iterator<InputBatch> batches, StructType columns, int maxRows) {
    ColumnProfile[] profiles =
        Stream.generate(ColumnProfile::new).limit(columns.size()).toArray(ColumnProfile[]::new);
    Values scratch = Values.unbounded();
    NumberParser parser = new NumberParser();
    for (int left = maxRows; left > 0 && batches.hasNext(); ) {
      InputBatch batch = batches.next();
      int rows = Math.min(left, batch.rows());
      for (int i = 0; i < profiles.length; i++) {
        for (int row = 0; row < rows; row++) {
          if (!batch.malformed().containsKey(row)) {
            profiles[i].add(
                PlainValues.of(batch.column(i).get(row), columns.fields()[i].dataType()),
                scratch,
                parser);
          }
        }
      }
      left -= rows;
    }
    return profiles;
  }
}
