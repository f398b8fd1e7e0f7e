package io.featuregen.spark.init;

import static java.util.stream.Collectors.toList;

import io.featuregen.core.hash.ValueKeys;
import io.featuregen.core.text.NumberParser;
import java.util.Collection;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Statistics of the values in a column's cells, for one way of splitting the cells. */
final class Tokens {
  /** How many of the smallest hashes stand for the values when two columns are compared. */
  private static final int SKETCH_SIZE = 512;

  /** How often each value occurs. */
  private final Map<String, Integer> counts = new HashMap<>();

  final Set<String> distinct = counts.keySet();
  final DoubleSummaryStatistics numbers = new DoubleSummaryStatistics();
  final IntSummaryStatistics perCell = new IntSummaryStatistics();

  /** The values that are no numbers, with their counts. */
  final Map<String, Integer> texts = new HashMap<>();

  long count;
  long splitCells;
  long fractions;

  /**
   * The number of integers that look like codes rather than quantities: very large, or with a
   * leading zero.
   */
  long codes;

  private long words;

  Tokens(Stream<List<String>> cells) {
    cells.forEach(this::add);
  }

  /** Returns the statistics of texts that are each taken as one value. */
  static Tokens whole(Collection<String> texts) {
    return new Tokens(texts.stream().map(Collections::singletonList));
  }

  /**
   * Returns the statistics of texts that are split at a delimiter. Empty parts are dropped, as
   * features drop them.
   */
  static Tokens split(List<String> texts, String delimiter) {
    Pattern pattern = Pattern.compile(delimiter, Pattern.LITERAL);
    return new Tokens(
        texts.stream()
            .map(
                text ->
                    pattern.splitAsStream(text).filter(part -> !part.isEmpty()).collect(toList())));
  }

  boolean areNumbers() {
    return texts.isEmpty();
  }

  boolean areMeasures() {
    return areNumbers() && fractions > 0;
  }

  boolean haveOneLength() {
    return perCell.getMin() == perCell.getMax();
  }

  /** Whether the values are short, as ids and tags are and sentences are not. */
  boolean areShort() {
    return words <= 3 * count;
  }

  /** Returns whether at least the given share of the values match a regular expression. */
  boolean match(String regex, double share) {
    Pattern pattern = Pattern.compile(regex);
    return counts.entrySet().stream()
            .filter(value -> pattern.matcher(value.getKey()).matches())
            .mapToLong(Map.Entry::getValue)
            .sum()
        >= share * count;
  }

  /** The smallest hashes of the distinct values, in ascending order. */
  long[] sketch() {
    return distinct.stream()
        .mapToLong(value -> ValueKeys.scramble(value.hashCode()))
        .sorted()
        .limit(SKETCH_SIZE)
        .toArray();
  }

  private void add(List<String> values) {
    perCell.accept(values.size());
    splitCells += values.size() > 1 ? 1 : 0;
    count += values.size();
    for (String value : values) {
      counts.merge(value, 1, Integer::sum);
      words += 1 + value.trim().chars().filter(character -> character == ' ').count();
      addNumber(value, NumberParser.parseOrNull(value));
    }
  }

  private void addNumber(String text, @Nullable Double number) {
    // A hexadecimal id such as 12e45678 reads as a number too large for any type.
    if (number == null || (Double.isInfinite(number) && text.indexOf('e') > 0)) {
      texts.merge(text, 1, Integer::sum);
    } else if (Double.isFinite(number)) {
      numbers.accept(number);
      boolean digits =
          text.chars().allMatch(character -> character == '-' || Character.isDigit(character));
      fractions += number != Math.rint(number) ? 1 : 0;
      codes +=
          digits && ((text.length() > 1 && text.charAt(0) == '0') || Math.abs(number) > 1e14)
              ? 1
              : 0;
    }
  }
}
