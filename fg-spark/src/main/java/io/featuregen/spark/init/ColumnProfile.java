package io.featuregen.spark.init;

import static java.util.Arrays.asList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.Values;
import io.featuregen.core.stats.DistinctCounter;
import io.featuregen.core.text.Bytes;
import io.featuregen.core.text.NumberParser;
import io.featuregen.core.text.NumberText;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the cells of a sample have shown of one column. Text is looked at as it would be split by
 * each delimiter.
 */
final class ColumnProfile implements Serializable {
  /**
   * The delimiters that are tried, in the order of preference. The last is in no text, and so
   * leaves it whole.
   */
  static final List<String> DELIMITERS = asList(";", "\u001d", "|", ",", "\uFFFF");

  private static final long serialVersionUID = 1L;

  /** The parts of the cells under one delimiter. */
  static final class Parts implements Serializable {
    private static final long serialVersionUID = 1L;
    final DistinctCounter distinct = new DistinctCounter();
    long splitCells;
    long count;
    long numbers;
    long fractions;

    /** Integers that look like names: very large, or with a zero in front. */
    long codes;

    long pairs;
    int fewest = Integer.MAX_VALUE;
    int most;
    double min = Double.POSITIVE_INFINITY;
    double max = Double.NEGATIVE_INFINITY;

    boolean areNumbers() {
      return numbers == count;
    }

    private void add(Values texts, NumberParser parser) {
      splitCells += texts.size() > 1 ? 1 : 0;
      count += texts.size();
      fewest = Math.min(fewest, texts.size());
      most = Math.max(most, texts.size());
      distinct.add(texts, 0, texts.size());
      for (int i = 0; i < texts.size(); i++) {
        pairs +=
            Bytes.indexOf(texts.bytes(), texts.start(i) + 1, texts.end(i), ':') < texts.end(i)
                ? 1
                : 0;
        if (parser.read(texts, i, ValueType.FLOAT)) {
          addNumber(parser, texts.length(i) > 1 && texts.bytes()[texts.start(i)] == '0');
        }
      }
    }

    private void addNumber(NumberParser parser, boolean leadingZero) {
      double value = parser.doubleValue();
      numbers++;
      fractions += parser.isInteger() ? 0 : 1;
      codes += parser.isInteger() && (leadingZero || Math.abs(value) > 1e14) ? 1 : 0;
      min = Double.isFinite(value) ? Math.min(min, value) : min;
      max = Double.isFinite(value) ? Math.max(max, value) : max;
    }

    private void merge(Parts other) {
      distinct.merge(other.distinct);
      splitCells += other.splitCells;
      count += other.count;
      numbers += other.numbers;
      fractions += other.fractions;
      codes += other.codes;
      pairs += other.pairs;
      fewest = Math.min(fewest, other.fewest);
      most = Math.max(most, other.most);
      min = Math.min(min, other.min);
      max = Math.max(max, other.max);
    }
  }

  /** By delimiter. The elements of an array are under each of them. */
  final Parts[] parts = DELIMITERS.stream().map(delimiter -> new Parts()).toArray(Parts[]::new);

  long rows;

  /** The cells that have a value. */
  long cells;

  Parts whole() {
    return parts[parts.length - 1];
  }

  /** Takes in a cell, given as a plain value. */
  void add(@Nullable Object value, Values scratch, NumberParser parser) {
    rows++;
    List<String> texts =
        leaves(value).map(NumberText::of).filter(text -> !text.isEmpty()).collect(toList());
    cells += texts.isEmpty() ? 0 : 1;
    for (int i = 0; i < parts.length && !texts.isEmpty(); i++) {
      scratch.reset(ValueType.STRING);
      String delimiter = DELIMITERS.get(i);
      if (value instanceof String && ((String) value).contains(delimiter)) {
        Stream.of(((String) value).split(Pattern.quote(delimiter), -1))
            .filter(text -> !text.isEmpty())
            .forEach(scratch::addString);
      } else {
        texts.forEach(scratch::addString);
      }
      parts[i].add(scratch, parser);
    }
  }

  void merge(ColumnProfile other) {
    rows += other.rows;
    cells += other.cells;
    IntStream.range(0, parts.length).forEach(i -> parts[i].merge(other.parts[i]));
  }

  private static Stream<Object> leaves(@Nullable Object value) {
    Collection<?> elements =
        value instanceof Map
            ? ((Map<?, ?>) value).keySet()
            : value instanceof List ? (List<?>) value : null;
    return elements != null
        ? elements.stream().flatMap(ColumnProfile::leaves)
        : value == null ? Stream.empty() : Stream.of(value);
  }
}
