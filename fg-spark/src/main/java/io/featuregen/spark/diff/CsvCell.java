package io.featuregen.spark.diff;

import static java.util.Arrays.asList;

import io.featuregen.core.text.Delimiter;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The text of a CSV cell, which may stand for a value of any type. */
final class CsvCell {
  private static final List<String> BETWEEN_VALUES =
      asList(String.valueOf(Delimiter.BETWEEN_VALUES), "\u001d");
  private static final List<String> BETWEEN_STEPS = asList(";", "|");

  /**
   * The delimiters between the steps of a sequence of numbers. Some of them are common within text,
   * so they count as delimiters only between numbers.
   */
  private static final List<String> BETWEEN_STEPS_OF_NUMBERS = asList(";", "|", ",", "#", "^");

  final String text;

  /** Whether a quoted, empty cell may be a null, because the other table's column is not text. */
  final boolean emptyMayBeNull;

  CsvCell(String text, boolean emptyMayBeNull) {
    this.text = text;
    this.emptyMayBeNull = emptyMayBeNull;
  }

  /**
   * Whether the text spells a list or a map. The delimiters between steps and those between the
   * values of a step are never taken for each other, so {@code 1;2} is not {@code [[1, 2]]}.
   *
   * @param sameScalar compares a part of the text with a single value
   */
  boolean spells(Object nested, BiPredicate<CsvCell, @Nullable Object> sameScalar) {
    if (spellsStep(text, nested, sameScalar)) {
      return true;
    }
    return nested instanceof List
        && splits(
            text,
            holdsOnlyNumbers(nested) ? BETWEEN_STEPS_OF_NUMBERS : BETWEEN_STEPS,
            (List<?>) nested,
            (part, step) -> spellsStep(part, step, sameScalar));
  }

  @Override
  public String toString() {
    return text;
  }

  private static boolean spellsStep(
      String text, @Nullable Object step, BiPredicate<CsvCell, @Nullable Object> sameScalar) {
    List<?> values = CellEquality.elements(step);
    return values.isEmpty()
        ? text.isEmpty()
        : splits(
            text, BETWEEN_VALUES, values, (part, value) -> spellsValue(part, value, sameScalar));
  }

  /**
   * Returns whether a part of a cell equals a single value or a map entry. A part that still holds
   * a usual delimiter could be several values, and so equals no single one.
   */
  private static boolean spellsValue(
      String part, @Nullable Object value, BiPredicate<CsvCell, @Nullable Object> sameScalar) {
    if (CellEquality.isNested(value)
        || part.contains(";")
        || BETWEEN_VALUES.stream().anyMatch(part::contains)) {
      return false;
    }
    if (!(value instanceof Map.Entry)) {
      return sameScalar.test(new CsvCell(part, true), value);
    }
    int colon = part.indexOf(':');
    return colon >= 0
        && spellsValue(part.substring(0, colon), ((Map.Entry<?, ?>) value).getKey(), sameScalar)
        && spellsValue(part.substring(colon + 1), ((Map.Entry<?, ?>) value).getValue(), sameScalar);
  }

  private static boolean splits(
      String text,
      List<String> delimiters,
      List<?> elements,
      BiPredicate<String, @Nullable Object> same) {
    return delimiters.stream()
        .map(delimiter -> text.split(Pattern.quote(delimiter), -1))
        .anyMatch(
            parts ->
                parts.length == elements.size()
                    && IntStream.range(0, parts.length)
                        .allMatch(i -> same.test(parts[i], elements.get(i))));
  }

  private static boolean holdsOnlyNumbers(@Nullable Object value) {
    return value instanceof List
        ? ((List<?>) value).stream().allMatch(CsvCell::holdsOnlyNumbers)
        : value == null || value instanceof Number;
  }
}
