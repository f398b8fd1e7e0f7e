package io.featuregen.spark.probe;

import static java.util.Arrays.asList;
import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.column.VectorType;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.NumberText;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Brings pyfg's results and ours into the form of the conformance cases: a list of values for a
 * row, a list of such lists for a sequence, and a pair for a weighted id.
 */
final class ResultForm {
  private ResultForm() {}

  static List<?> of(@Nullable Object result, VectorType type) {
    if (type.isStepped()) {
      return flat(result).stream().map(ResultForm::flat).collect(toList());
    }
    return flat(result);
  }

  /**
   * Returns whether our result equals pyfg's. Floats must agree to the last bit, at the precision
   * of the feature's type.
   */
  static boolean same(@Nullable Object ours, @Nullable Object theirs) {
    if (ours instanceof List && theirs instanceof List) {
      List<?> left = (List<?>) ours;
      List<?> right = (List<?>) theirs;
      return left.size() == right.size()
          && IntStream.range(0, left.size()).allMatch(i -> same(left.get(i), right.get(i)));
    }
    if (!(ours instanceof Number && theirs instanceof Number)) {
      return Objects.equals(ours, theirs);
    }
    if (ours instanceof Float) {
      return ((Float) ours).floatValue() == ((Number) theirs).floatValue();
    }
    return NumberText.of(ours).equals(NumberText.of(theirs));
  }

  /** A value as a short line of text. */
  static String show(@Nullable Object value) {
    if (value instanceof List) {
      List<?> list = (List<?>) value;
      return list.stream()
          .limit(12)
          .map(ResultForm::show)
          .collect(joining(", ", "[", list.size() > 12 ? ", ...]" : "]"));
    }
    if (value instanceof Map) {
      return ((Map<?, ?>) value)
          .entrySet().stream()
              .limit(12)
              .map(pair -> show(pair.getKey()) + ": " + show(pair.getValue()))
              .collect(joining(", ", "{", "}"));
    }
    return value instanceof String ? Messages.quote((String) value) : String.valueOf(value);
  }

  private static List<?> flat(@Nullable Object element) {
    if (element instanceof Map) {
      return ((Map<?, ?>) element)
          .entrySet().stream()
              .map(pair -> asList(pair.getKey(), pair.getValue()))
              .collect(toList());
    }
    return element instanceof List
        ? (List<?>) element
        : element == null ? emptyList() : singletonList(element);
  }
}
