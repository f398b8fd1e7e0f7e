package io.featuregen.spark.init;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.NumberParser;
import io.featuregen.core.text.NumberText;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.option.Options;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.FractionalType;
import org.apache.spark.sql.types.StringType;

/**
 * Decides what becomes of one column. Where it is unsure it says so, and prefers a reserve to a
 * wrong feature.
 */
final class ColumnChooser {
  private static final int BUCKETS = 10;
  private static final String NULL_MARK =
      "(?i)n\\.?/?a\\.?|#n/a|null|none|nil|missing|unknown|\\\\N|[-?.]+";

  private final ColumnSample column;
  private final ColumnName name;
  private final Tokens values;
  private final boolean labelIsKnown;

  private ColumnChooser(ColumnSample column, boolean labelIsKnown) {
    this.column = column;
    this.labelIsKnown = labelIsKnown;
    name = column.name;
    values = Tokens.whole(column.texts);
  }

  static ColumnChoice choose(ColumnSample column, boolean labelIsKnown) {
    VectorType type = SparkTypes.toEngine(column.type);
    if (column.texts.isEmpty()) {
      return new ColumnChoice(column.name, ColumnChoice.LEFT_OUT, "it has no value in the sample");
    }
    if (type != null && !type.isScalar()) {
      return new ListChoices(column).ofNested(type);
    }
    ColumnChooser chooser = new ColumnChooser(column, labelIsKnown);
    return TimeChoices.of(column, chooser.values)
        .orElseGet(
            () ->
                type == null
                    ? new ColumnChoice(
                        column.name,
                        ColumnChoice.LEFT_OUT,
                        "no feature can read " + column.type.catalogString())
                    : chooser.chooseForScalar());
  }

  private ColumnChoice chooseForScalar() {
    Optional<ColumnChoice> list =
        column.type instanceof StringType && !name.declaredType.matches("token|float")
            ? new ListChoices(column).ofText()
            : Optional.empty();
    return list.orElseGet(
        () ->
            reasonToReserve()
                .map(reason -> new ColumnChoice(name, ColumnChoice.RESERVE, reason))
                .orElseGet(this::chooseForValue));
  }

  private Optional<String> reasonToReserve() {
    boolean unique =
        values.distinct.size() == column.cells.size() && values.count >= 20 && !name.isEntity();
    if (unique && isRowNumber()) {
      return Optional.of("it numbers the rows");
    }
    if (unique && (name.isId() || looksLikeCodes())) {
      return Optional.of("unsure: each row has another value, as if it were the row's id");
    }
    return mayBeLabel()
        ? Optional.of(
            "unsure: it has no name and few values, so it may be the label. Name that with "
                + Options.LABEL)
        : Optional.empty();
  }

  private boolean looksLikeCodes() {
    return !isMeasure() && values.count >= 100 && values.match("[\\w-]{8,}", 1);
  }

  private boolean mayBeLabel() {
    return name.isAnonymous()
        && !labelIsKnown
        && values.areNumbers()
        && values.distinct.size() <= 10
        && values.distinct.size() > 1;
  }

  /**
   * Returns whether the column looks like a row number: its sorted integers mostly go up by one.
   * Some gaps are allowed, since a sample has gaps between its parts, and a filtered table has
   * more.
   */
  private boolean isRowNumber() {
    if (!values.areNumbers() || values.fractions > 0) {
      return false;
    }
    double[] numbers =
        column.texts.stream()
            .mapToDouble(text -> requireNonNull(NumberParser.parseOrNull(text)))
            .sorted()
            .toArray();
    return IntStream.range(1, numbers.length).filter(i -> numbers[i] - numbers[i - 1] == 1).count()
            > 0.9 * numbers.length
        && (name.isAnonymous() || name.isId() || numbers[0] <= 1);
  }

  private ColumnChoice chooseForValue() {
    if (isDeclaredNumber() && values.areNumbers()) {
      return number("");
    }
    if (isDeclaredId() || (name.isId() && values.fractions == 0)) {
      return id("");
    }
    if (!values.areNumbers()) {
      return isNumbersWithText()
          ? numbersWithText()
          : id(values.areShort() ? "" : "unsure: it is free text, and is taken whole");
    }
    return isMeasure() ? chooseForMeasure() : id("");
  }

  private ColumnChoice chooseForMeasure() {
    if (!name.isAnonymous() || values.fractions > 0) {
      return number("");
    }
    return looksLikeIds()
        ? id("unsure: its integers are spread as ids are")
        : number("unsure: its integers may be ids");
  }

  private boolean isDeclaredNumber() {
    return name.declaredType.equals("float")
        || (column.declared == ColumnSample.Declared.BY_USER
            && column.type instanceof FractionalType);
  }

  /**
   * Returns whether the column's declared type marks its values as ids. A typed file may hold
   * prices as text, so fractions count as ids only if the user has declared the column as text.
   */
  private boolean isDeclaredId() {
    boolean text =
        column.type instanceof StringType && column.declared != ColumnSample.Declared.UNTYPED;
    return name.declaredType.equals("token")
        || (text && (column.declared == ColumnSample.Declared.BY_USER || values.fractions == 0));
  }

  private boolean isMeasure() {
    return values.areNumbers()
        && (values.codes == 0 || values.fractions > 0 || column.type instanceof FractionalType);
  }

  /**
   * Returns whether the integers are spread like ids. Counts crowd at the low end of their range,
   * and ids do not.
   */
  private boolean looksLikeIds() {
    return values.distinct.size() > 50
        && values.numbers.getMin() >= 0
        && values.numbers.getAverage() > values.numbers.getMax() / 6;
  }

  private boolean isNumbersWithText() {
    long texts = values.texts.values().stream().mapToLong(Integer::longValue).sum();
    return values.codes == 0
        && texts < values.count
        && (texts <= values.count / 20
            || values.texts.keySet().stream().allMatch(text -> text.matches(NULL_MARK)));
  }

  private ColumnChoice numbersWithText() {
    List<String> marks = values.texts.keySet().stream().sorted().collect(toList());
    ColumnChoice choice =
        new ColumnChoice(
            name,
            ColumnChoice.LEFT_OUT,
            "it holds numbers, but also "
                + marks.stream().limit(3).map(Messages::quote).collect(joining(", "))
                + ". To use it, "
                + column.sqlAdvice("try_cast(" + column.quoted() + " AS double)"));
    choice.nullMark =
        marks.size() == 1 && column.declared == ColumnSample.Declared.UNTYPED ? marks.get(0) : "";
    return choice;
  }

  private ColumnChoice id(String doubt) {
    ColumnChoice choice = new ColumnChoice(name, "id", doubt);
    choice.becomeIds("id_feature", values).put("value_dimension", 1);
    return choice;
  }

  /**
   * Makes the column a {@code raw_feature}. The default for missing numbers lies outside their
   * range where possible, so that it gets a bucket of its own.
   */
  private ColumnChoice number(String doubt) {
    double min = values.numbers.getMin();
    double max = values.numbers.getMax();
    if (min > max) {
      return new ColumnChoice(name, ColumnChoice.LEFT_OUT, "it has no finite value in the sample");
    }
    boolean gaps = values.numbers.getCount() < column.cells.size();
    ColumnChoice choice = new ColumnChoice(name, "number", doubt);
    ObjectNode feature =
        choice.become("raw_feature").put("default_value", min >= 0 && gaps ? "-1" : "0");
    choice.addReason("from " + NumberText.of((float) min) + " to " + NumberText.of((float) max));
    if ((float) min < (float) max || gaps) {
      feature.putObject("fit").put("boundaries", BUCKETS);
      choice.reason += ", so up to " + BUCKETS + " buckets are to be fitted";
    }
    return choice;
  }
}
