package io.featuregen.spark.init;

import static java.util.Arrays.asList;
import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.text.NumberText;
import io.featuregen.spark.option.Options;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Decides whether the cells of a column are lists, and what kind of feature such a column becomes.
 */
final class ListChoices {
  private static final int MAX_STEPS = 100;

  /** The delimiters that are tried, in the order of preference. */
  private static final List<String> DELIMITERS = asList(";", "\u001d", "^", "|", ",", " ");

  private static final String ID = "[A-Za-z_#-]{0,12}\\d[\\w.-]*|\\p{XDigit}{6,}";

  private final ColumnSample column;
  private final ColumnName name;

  ListChoices(ColumnSample column) {
    this.column = column;
    name = column.name;
  }

  /** Decides what becomes of a column of arrays or maps. */
  ColumnChoice ofNested(VectorType type) {
    if (type.isMap()) {
      return map();
    }
    List<List<?>> rows =
        column.cells.stream()
            .filter(Objects::nonNull)
            .<List<?>>map(cell -> (List<?>) cell)
            .filter(row -> !row.isEmpty())
            .collect(toList());
    if (rows.isEmpty()) {
      return new ColumnChoice(name, ColumnChoice.LEFT_OUT, "it has no value in the sample");
    }
    Tokens steps = new Tokens(rows.stream().map(ListChoices::texts));
    boolean floating = type.valueType().isFloating();
    if (type.isList()) {
      Tokens values =
          new Tokens(
              rows.stream()
                  .flatMap(List::stream)
                  .filter(Objects::nonNull)
                  .map(step -> texts((List<?>) step))
                  .filter(step -> !step.isEmpty()));
      return sequence(steps, ";", values, floating, "");
    }
    return name.isHistory() || (floating && !steps.haveOneLength())
        ? sequence(steps, ";", Tokens.whole(steps.distinct), floating, "")
        : list(steps, floating, "");
  }

  /**
   * Decides what becomes of a column of text whose cells are lists. Returns nothing if the cells
   * are not lists.
   */
  Optional<ColumnChoice> ofText() {
    if (name.declaredType.endsWith("_seq")) {
      return Optional.of(split(" ", Tokens.split(column.texts, " ")));
    }
    if (share(text -> text.startsWith("[") && text.endsWith("]")) > 0.9) {
      return Optional.of(bracketed());
    }
    for (String delimiter : DELIMITERS) {
      if (share(text -> text.contains(delimiter))
          > (delimiter.equals("\u001d") || name.isHistory() ? 0 : 0.2)) {
        Optional<ColumnChoice> choice =
            tryDelimiter(delimiter, Tokens.split(column.texts, delimiter));
        if (choice.isPresent()) {
          return choice;
        }
      }
    }
    return Optional.empty();
  }

  private Optional<ColumnChoice> tryDelimiter(String delimiter, Tokens parts) {
    if (delimiter.equals(" ")) {
      return parts.match(name.isHistory() ? "[\\w.:-]+" : "-?(" + ID + ")(:.*)?", 0.95)
          ? Optional.of(split(delimiter, parts))
          : Optional.empty();
    }
    if (delimiter.equals(",")
        && !name.isPlural()
        && share(
                text ->
                    text.matches("-?(\\d+(,\\d{1,2})?|\\d{1,3}(,\\d{3})+(\\.\\d+)?|\\d+\\.\\d+)"))
            == 1) {
      return Optional.of(
          leftOut(
              "unsure whether its commas are part of numbers. For decimal commas pass "
                  + Options.DECIMAL_COMMA
                  + ", and declare it as double"));
    }
    boolean spaced =
        share(text -> text.contains(delimiter + " ")) > share(text -> text.contains(delimiter)) / 2;
    if (!parts.areShort() || (spaced && !recur(delimiter))) {
      return Optional.empty();
    }
    // pyfg takes a separator of one byte only, and would keep the space in each value.
    return Optional.of(
        spaced
            ? leftOut(
                "its values have spaces between them. To use it, "
                    + column.sqlAdvice(
                        "split("
                            + column.quoted()
                            + ", '"
                            + (delimiter.matches("[,;]") ? "" : "\\\\")
                            + delimiter
                            + " *')"))
            : split(delimiter, parts));
  }

  /**
   * Returns whether the parts between delimiters recur in other cells, as tags do and the halves of
   * a title do not.
   */
  private boolean recur(String delimiter) {
    Tokens parts =
        Tokens.split(column.texts.stream().distinct().collect(toList()), delimiter + " ");
    return 2L * parts.distinct.size() <= parts.count
        || (name.isPlural() && parts.match("\\S+", 0.9));
  }

  private ColumnChoice split(String delimiter, Tokens parts) {
    if (parts.match("[^:]+:-?[\\d.]+(e-?\\d+)?", 0.99)) {
      return map();
    }
    Optional<String> inner =
        Stream.of("\u001d", ",", "|")
            .filter(
                other ->
                    !other.equals(delimiter)
                        && parts.distinct.stream().anyMatch(part -> part.contains(other)))
            .findFirst();
    Tokens values = Tokens.split(new ArrayList<>(parts.distinct), inner.orElse("\u001d"));
    boolean measures =
        name.declaredType.isEmpty() ? values.areMeasures() : name.declaredType.equals("float_seq");
    boolean hasSteps =
        delimiter.equals(";")
            || name.isHistory()
            || (measures && (inner.isPresent() || !parts.haveOneLength()));
    return hasSteps
        ? sequence(parts, delimiter, values, measures, inner.orElse(""))
        : list(parts, measures, delimiter);
  }

  private ColumnChoice list(Tokens parts, boolean measures, String separator) {
    ColumnChoice choice =
        measures
            ? new ColumnChoice(name, "vector", parts.perCell.getMax() + " numbers in every cell")
            : new ColumnChoice(name, "multi-value id", "");
    addSeparator(
        measures
            ? choice
                .become("raw_feature")
                .put("value_dimension", parts.perCell.getMax())
                .put("default_value", "0")
            : choice.becomeIds("id_feature", parts),
        separator);
    return choice;
  }

  /**
   * Makes the column a sequence feature. {@code steps} are the parts of the cells, and {@code
   * values} the parts of the steps.
   */
  private ColumnChoice sequence(
      Tokens steps, String delimiter, Tokens values, boolean measures, String separator) {
    if (measures && !values.haveOneLength()) {
      return leftOut("its steps are vectors of different lengths");
    }
    int length = steps.perCell.getMax();
    ColumnChoice choice =
        new ColumnChoice(
            name,
            measures
                ? "sequence of " + (values.splitCells > 0 ? "vectors" : "numbers")
                : "sequence of ids",
            "up to "
                + length
                + " steps"
                + (length > MAX_STEPS ? ", of which the first " + MAX_STEPS + " are kept" : ""));
    ObjectNode feature =
        measures
            ? choice.become("sequence_raw_feature")
            : choice.becomeIds("sequence_id_feature", values.splitCells > 0 ? values : steps);
    feature
        .put("value_type", measures ? "float" : "string")
        .put("value_dimension", measures || values.splitCells == 0 ? values.perCell.getMax() : 0)
        .put("sequence_delim", delimiter)
        .put("sequence_length", Math.min(MAX_STEPS, length))
        .put("default_value", "0");
    addSeparator(feature, separator);
    return choice;
  }

  private ColumnChoice bracketed() {
    Tokens values =
        Tokens.split(
            column.texts.stream().map(text -> text.replaceAll("[\\[\\] ]", "")).collect(toList()),
            ",");
    int depth = column.texts.stream().anyMatch(text -> text.startsWith("[[")) ? 2 : 1;
    String element = values.areMeasures() ? "double" : values.areNumbers() ? "bigint" : "string";
    String type = depth == 2 ? "array<array<" + element + ">>" : "array<" + element + ">";
    boolean json =
        column.declared == ColumnSample.Declared.UNTYPED
            && share(text -> text.matches("(?s)\\[+'.*")) == 0;
    return leftOut(
        "its cells are lists in brackets. To use it, "
            + (json
                ? "pass " + Options.INPUT_SCHEMA.with(column.quoted() + " " + type)
                : column.sqlAdvice("from_json(" + column.quoted() + ", '" + type + "')")));
  }

  private ColumnChoice map() {
    ColumnChoice choice = new ColumnChoice(name, "map", "a lookup is offered below");
    choice.offer =
        "To use "
            + name.plain
            + ", complete and add:\n  "
            + ColumnChoice.keys(name.plain + "_hit", "lookup_feature")
                .put("map", name.input())
                .put("key", "item:KEY_COLUMN")
                .put("default_value", "0");
    return choice;
  }

  private ColumnChoice leftOut(String reason) {
    return new ColumnChoice(name, ColumnChoice.LEFT_OUT, reason);
  }

  private double share(Predicate<String> test) {
    return (double) column.texts.stream().filter(test).count() / column.texts.size();
  }

  private static void addSeparator(ObjectNode feature, String separator) {
    if (!separator.matches("\u001d?")) {
      feature.put("separator", separator);
    }
  }

  private static List<String> texts(List<?> values) {
    return values.stream().filter(Objects::nonNull).map(NumberText::of).collect(toList());
  }
}
