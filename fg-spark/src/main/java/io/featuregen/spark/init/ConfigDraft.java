package io.featuregen.spark.init;

import static java.util.Arrays.asList;
import static java.util.Collections.emptyList;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.dialect.Json;
import io.featuregen.core.error.FgException;
import io.featuregen.core.plan.Graph;
import io.featuregen.core.text.ColumnNames;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Numbers;
import io.featuregen.core.text.Suggestions;
import io.featuregen.spark.exec.RejectFormat;
import io.featuregen.spark.exec.Reserve;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.exec.UnreadableColumn;
import io.featuregen.spark.format.DeclaredTypes;
import io.featuregen.spark.option.OptionValues;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.report.TextTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.sql.types.StructField;

/** An fg.json drafted from one pass over a sample, with the reason for each choice. */
public final class ConfigDraft {
  private final OptionValues options;
  private final List<String> names;
  private final List<Reserve> asked;
  private final Map<String, ColumnChoice> choices = new HashMap<>();
  private final Optional<String> label;
  private final Sampler sample;

  /**
   * Drafts a config. {@code untyped} says that the source's text comes from a CSV file, and so may
   * be numbers.
   */
  public ConfigDraft(SourceTable source, boolean untyped, OptionValues options) throws IOException {
    this.options = options;
    names = asList(source.schema().fieldNames());
    asked =
        Stream.of(Options.RESERVES, Options.LABEL)
            .flatMap(option -> options.find(option).orElse(emptyList()).stream())
            .distinct()
            .map(Reserve::parse)
            .collect(toList());
    asked.forEach(reserve -> choose(columnOf(reserve), ColumnChoice.RESERVE, "as asked"));
    List<String> keys =
        Stream.concat(source.partitionKeys().stream(), options.partition().keys().stream())
            .collect(toList());
    Arrays.stream(source.schema().fields()).forEach(field -> chooseByName(field, keys));
    label =
        options
            .find(Options.LABEL)
            .map(labels -> labels.stream().map(text -> columnOf(Reserve.parse(text))))
            .orElseGet(() -> names.stream().filter(name -> new ColumnName(name).isLabel()))
            .findFirst();
    List<String> open = names.stream().filter(name -> !choices.containsKey(name)).collect(toList());
    DeclaredTypes declared = new DeclaredTypes(options);
    sample =
        new Sampler(
            source,
            open,
            open.stream()
                .map(
                    name ->
                        declared.typeOf(name).isPresent()
                            ? ColumnSample.Declared.BY_USER
                            : untyped
                                ? ColumnSample.Declared.UNTYPED
                                : ColumnSample.Declared.BY_FILE)
                .toArray(ColumnSample.Declared[]::new),
            label,
            options.get(Options.SAMPLE_ROWS));
    IdSpace.chooseBinners(sample.choices);
    sample.choices.forEach(choice -> choices.put(choice.name.column, choice));
    if (options.has(Options.RESERVES)) {
      all()
          .filter(
              choice ->
                  choice.kind.equals(ColumnChoice.RESERVE)
                      && asked.stream()
                          .noneMatch(reserve -> columnOf(reserve).equals(choice.name.column)))
          .forEach(choice -> choice.kind = ColumnChoice.LEFT_OUT);
    }
  }

  /** Returns the text of the drafted fg.json. Fails if no column has become a feature. */
  public String json() {
    if (features() == 0) {
      throw new FgException(
          sample.rows + sample.malformedRows == 0
              ? "The input is empty, so there is nothing to draft a config from."
              : "No column of the input can become a feature.\n"
                  + String.join("\n", TextTable.of(choices())));
    }
    ObjectNode root = JsonNodeFactory.instance.objectNode();
    all()
        .filter(choice -> choice.kind.equals(ColumnChoice.RESERVE))
        .map(choice -> choice.name.column)
        .forEach(
            column ->
                root.withArray("reserves")
                    .add(
                        reserveName(column).equals(column)
                            ? column
                            : column + " as " + reserveName(column)));
    options
        .find(Options.LABEL)
        .orElse(emptyList())
        .forEach(
            text -> root.withArray("label_fields").add(reserveName(columnOf(Reserve.parse(text)))));
    all()
        .map(choice -> choice.feature)
        .filter(Objects::nonNull)
        .forEach(root.putArray("features")::add);
    return Json.pretty(root);
  }

  /** For each column: its name, what it became, and why. */
  public List<List<String>> choices() {
    return all()
        .map(choice -> asList(choice.name.column, choice.kind, choice.reason))
        .collect(toList());
  }

  /** Features that the user may want to add. */
  public List<String> offers() {
    return all().map(choice -> choice.offer).filter(offer -> !offer.isEmpty()).collect(toList());
  }

  public List<String> warnings() {
    List<String> warnings =
        all()
            .filter(choice -> choice.determinesLabel)
            .map(
                choice ->
                    "the column "
                        + Messages.quote(choice.name.column)
                        + " all but determines the label "
                        + Messages.quote(label.get())
                        + ". If it is known only afterwards, remove its feature.")
            .collect(toCollection(ArrayList::new));
    if (hasMalformedRows()) {
      warnings.add(
          Numbers.grouped(sample.malformedRows)
              + " of "
              + Numbers.count(sample.rows + sample.malformedRows, "sampled row")
              + " cannot be read. The first: "
              + sample.firstMalformed);
    }
    return warnings;
  }

  public boolean hasMalformedRows() {
    return sample.malformedRows > 0;
  }

  /**
   * Returns the {@code --null-value} that would turn the most columns into columns of numbers, if
   * there is one.
   */
  public Optional<String> neededNullValue() {
    return all()
        .map(choice -> choice.nullMark)
        .filter(mark -> !mark.isEmpty())
        .collect(groupingBy(mark -> mark, TreeMap::new, counting()))
        .entrySet()
        .stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey);
  }

  public long sampledRows() {
    return sample.rows;
  }

  public long features() {
    return all().filter(choice -> choice.feature != null).count();
  }

  public boolean needsFit() {
    return all().anyMatch(choice -> choice.feature != null && choice.feature.has(Graph.FIT));
  }

  private Stream<ColumnChoice> all() {
    return names.stream().distinct().map(choices::get).filter(Objects::nonNull);
  }

  private void chooseByName(StructField field, List<String> partitionKeys) {
    String column = field.name();
    ColumnName name = new ColumnName(column);
    if (column.matches("(?i)dt|ds|" + RejectFormat.REASON)
        || !ColumnNames.matches(column, partitionKeys).isEmpty()) {
      choose(column, ColumnChoice.LEFT_OUT, "it names a partition, or is no data");
    } else if (UnreadableColumn.reason(field).isPresent()
        || Collections.frequency(names, column) > 1) {
      choose(column, ColumnChoice.LEFT_OUT, "it cannot be read");
    } else if (name.isLabel() || name.isOutcome()) {
      choose(
          column,
          ColumnChoice.RESERVE,
          name.isLabel()
              ? "it is named like a label"
              : "it is likely an outcome, which would leak the label");
    } else if (name.isRowId()) {
      choose(column, ColumnChoice.RESERVE, "it names a request or a row, which never comes again");
    }
  }

  /** Records the decision for a column, unless an earlier decision has been recorded. */
  private void choose(String column, String kind, String reason) {
    choices.putIfAbsent(column, new ColumnChoice(new ColumnName(column), kind, reason));
  }

  /**
   * Returns the input column that a reserve names. The reserve may leave out the column's RecBole
   * type.
   */
  private String columnOf(Reserve reserve) {
    return Stream.concat(
            ColumnNames.matches(reserve.column(), names).stream(),
            names.stream()
                .filter(name -> new ColumnName(name).plain.equalsIgnoreCase(reserve.column())))
        .findFirst()
        .orElseThrow(
            () ->
                new FgException(
                    "Reserve "
                        + Messages.quote(reserve.column())
                        + " is not a column of the input."
                        + Suggestions.suggest(reserve.column(), names)));
  }

  private String reserveName(String column) {
    return asked.stream()
        .filter(
            reserve -> !reserve.name().equals(reserve.column()) && columnOf(reserve).equals(column))
        .map(Reserve::name)
        .findFirst()
        .orElse(new ColumnName(column).plain);
  }
}
