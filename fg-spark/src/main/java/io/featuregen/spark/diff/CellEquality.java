package io.featuregen.spark.diff;

import static java.util.Arrays.asList;
import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static java.util.Objects.requireNonNull;

import io.featuregen.core.text.Delimiter;
import io.featuregen.core.text.NumberParser;
import io.featuregen.core.text.NumberText;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Whether two plain values are the same feature. A scalar equals a list of one, and null an empty
 * list or map. Integers and text are compared exactly, and floats within a relative tolerance.
 */
final class CellEquality implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final Pattern INTEGER = Pattern.compile("-?\\d+");
  private static final Pattern FRACTION = Pattern.compile("-?\\d+\\.\\d+([eE][-+]?\\d{1,2})?");

  /** What may separate the steps or values of a list in a CSV cell. */
  private static final List<String> DELIMITERS =
      asList(";", "|", String.valueOf(Delimiter.BETWEEN_VALUES), ",", "#", "^", "\u001d");

  /** How little the two sides say about their types. */
  enum Typing {
    /** A string is a string. */
    TYPED,
    /** A side is a text file, whose strings may stand for the other side's numbers or lists. */
    LOOSE,
    /** Both sides are CSV, so even two strings may be floats. */
    NONE
  }

  private final double tolerance;
  private final Typing typing;

  CellEquality(double tolerance, Typing typing) {
    this.tolerance = tolerance;
    this.typing = typing;
  }

  /** Whether a side is a text file. */
  boolean isLoose() {
    return typing != Typing.TYPED;
  }

  boolean same(@Nullable Object left, @Nullable Object right) {
    if (isLoose() && (left instanceof String) != (right instanceof String)) {
      return left instanceof String
          ? sameAsText((String) left, right)
          : sameAsText((String) requireNonNull(right), left);
    }
    if (left instanceof Map && right instanceof Map) {
      return sameMaps(byText((Map<?, ?>) left), byText((Map<?, ?>) right));
    }
    if (isNested(left) || isNested(right)) {
      List<?> ones = elements(left);
      List<?> others = elements(right);
      return ones.size() == others.size()
          && IntStream.range(0, ones.size()).allMatch(i -> same(ones.get(i), others.get(i)));
    }
    return Objects.deepEquals(left, right)
        || (left != null && right != null && sameScalars(left, right));
  }

  private boolean sameScalars(Object left, Object right) {
    String one = NumberText.of(left);
    String other = NumberText.of(right);
    if (one.equals(other)) {
      return true;
    }
    if (left instanceof String && right instanceof String) {
      return typing == Typing.NONE && sameFractions(one, other);
    }
    if (typing == Typing.TYPED && (left instanceof String || right instanceof String)) {
      return false;
    }
    boolean floating =
        Stream.of(left, right).anyMatch(value -> value instanceof Float || value instanceof Double);
    return (floating || !INTEGER.matcher(one).matches() || !INTEGER.matcher(other).matches())
        && close(NumberParser.parseOrNull(one), NumberParser.parseOrNull(other));
  }

  private boolean sameFractions(String one, String other) {
    return FRACTION.matcher(one).matches()
        && FRACTION.matcher(other).matches()
        && close(NumberParser.parseOrNull(one), NumberParser.parseOrNull(other));
  }

  private boolean close(@Nullable Double one, @Nullable Double other) {
    if (one == null || other == null) {
      return false;
    }
    double gap = Math.abs(one - other);
    return one.equals(other)
        || (Double.isFinite(gap) && gap <= tolerance * Math.max(Math.abs(one), Math.abs(other)));
  }

  private boolean sameMaps(Map<String, ?> left, Map<String, ?> right) {
    return left.keySet().equals(right.keySet())
        && left.keySet().stream().allMatch(key -> same(left.get(key), right.get(key)));
  }

  /** A CSV cell may stand for a missing value, a list or a map. */
  private boolean sameAsText(String text, @Nullable Object value) {
    if (!isNested(value)) {
      return value == null ? text.isEmpty() : sameScalars(text, value);
    }
    List<?> elements = elements(value);
    return elements.isEmpty()
        ? text.isEmpty()
        : DELIMITERS.stream()
            .map(delimiter -> text.split(Pattern.quote(delimiter), -1))
            .anyMatch(
                parts ->
                    parts.length == elements.size()
                        && IntStream.range(0, parts.length)
                            .allMatch(i -> samePart(parts[i], elements.get(i))));
  }

  private boolean samePart(String text, @Nullable Object element) {
    if (!(element instanceof Map.Entry)) {
      return same(text, element);
    }
    int colon = text.indexOf(':');
    return colon >= 0
        && same(text.substring(0, colon), ((Map.Entry<?, ?>) element).getKey())
        && same(text.substring(colon + 1), ((Map.Entry<?, ?>) element).getValue());
  }

  private static List<?> elements(@Nullable Object value) {
    if (value instanceof Map) {
      return new ArrayList<>(((Map<?, ?>) value).entrySet());
    }
    return value instanceof List
        ? (List<?>) value
        : value == null ? emptyList() : singletonList(value);
  }

  private static boolean isNested(@Nullable Object value) {
    return value instanceof List || value instanceof Map;
  }

  private static Map<String, ?> byText(Map<?, ?> map) {
    Map<String, @Nullable Object> texts = new LinkedHashMap<>();
    map.forEach((key, value) -> texts.put(NumberText.of(key), value));
    return texts;
  }
}
