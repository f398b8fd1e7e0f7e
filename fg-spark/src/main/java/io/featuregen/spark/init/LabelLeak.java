package io.featuregen.spark.init;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.hash.ValueKeys;
import io.featuregen.core.text.NumberParser;
import io.featuregen.core.text.NumberText;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Detects a column that almost determines the label, as happens when the column is recorded after
 * the user has reacted.
 */
final class LabelLeak {
  /**
   * The test says nothing if a random order of the rows would have fewer changes of label than
   * this.
   */
  private static final int MIN_CHANGES = 20;

  private LabelLeak() {}

  /**
   * Returns whether a column is likely to leak the label. The rows are sorted by the column, and
   * the column leaks if the label then changes at most a tenth as often as it would in a random
   * order.
   */
  static boolean isLikely(List<@Nullable Object> cells, List<String> labels) {
    String[] texts =
        cells.stream().map(cell -> cell == null ? "" : NumberText.of(cell)).toArray(String[]::new);
    double[] numbers =
        Stream.of(texts)
            .map(NumberParser::parseOrNull)
            .mapToDouble(number -> number == null ? Double.NaN : number)
            .toArray();
    List<String> sorted =
        IntStream.range(0, texts.length)
            .boxed()
            .sorted(
                Comparator.<Integer>comparingDouble(row -> numbers[row])
                    .thenComparingLong(row -> ValueKeys.scramble(texts[row].hashCode()))
                    .thenComparingLong(ValueKeys::scramble))
            .map(labels::get)
            .collect(toList());
    long changes =
        IntStream.range(1, sorted.size())
            .filter(i -> !sorted.get(i).equals(sorted.get(i - 1)))
            .count();
    double byChance =
        sorted.size()
            - sorted.stream().collect(groupingBy(label -> label, counting())).values().stream()
                .mapToDouble(count -> (double) count * count / sorted.size())
                .sum();
    return byChance >= MIN_CHANGES && changes <= byChance / 10;
  }
}
