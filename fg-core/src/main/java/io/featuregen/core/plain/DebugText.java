package io.featuregen.core.plain;

import static java.util.stream.Collectors.joining;

import io.featuregen.core.column.PlainLists;
import io.featuregen.core.text.ColumnNames;
import io.featuregen.core.text.NumberText;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Prints plain values the way pyfg's debug functions do. */
public final class DebugText {
  private static final MathContext SIX_DIGITS = new MathContext(6, RoundingMode.HALF_EVEN);

  private DebugText() {}

  /** One line for each row: {@code name:value} for each column, in the order of the map. */
  public static List<String> lines(
      Map<String, ? extends List<?>> columns, int rows, String separator) {
    List<String> lines = new ArrayList<>();
    for (int row = 0; row < rows; row++) {
      StringJoiner line = new StringJoiner(separator);
      for (Map.Entry<String, ? extends List<?>> column : columns.entrySet()) {
        List<?> values = column.getValue();
        line.add(column.getKey() + ":" + of(values.get(values.size() == 1 ? 0 : row)));
      }
      lines.add(line.toString());
    }
    return lines;
  }

  /**
   * Formats one cell. Values are joined by U+001D, nested lists or maps are joined by a semicolon,
   * and maps are sorted by key.
   */
  public static String of(@Nullable Object value) {
    if (value instanceof Map) {
      return ((Map<?, ?>) value)
          .entrySet().stream()
              .sorted((left, right) -> compareKeys(left.getKey(), right.getKey()))
              .map(entry -> of(entry.getKey()) + ":" + of(entry.getValue()))
              .collect(joining("\u001d"));
    }
    if (PlainLists.isList(value)) {
      Collection<?> elements = PlainLists.elements(value);
      boolean nested =
          elements.stream()
              .anyMatch(element -> element instanceof Map || PlainLists.isList(element));
      return elements.stream().map(DebugText::of).collect(joining(nested ? ";" : "\u001d"));
    }
    if (value instanceof Float || value instanceof Double) {
      return sixDigits(((Number) value).doubleValue());
    }
    return value == null ? "" : NumberText.of(value);
  }

  /** Formats a number with six significant digits, like C's {@code %g}. */
  private static String sixDigits(double value) {
    if (!Double.isFinite(value) || value == 0) {
      return NumberText.of(value);
    }
    BigDecimal rounded = new BigDecimal(value).round(SIX_DIGITS).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    if (exponent >= -4 && exponent < SIX_DIGITS.getPrecision()) {
      return rounded.toPlainString();
    }
    return String.format(
        Locale.ROOT, "%se%+03d", NumberText.of(rounded.movePointLeft(exponent)), exponent);
  }

  private static int compareKeys(@Nullable Object left, @Nullable Object right) {
    return left instanceof Number && right instanceof Number
        ? Double.compare(((Number) left).doubleValue(), ((Number) right).doubleValue())
        : ColumnNames.compareBytes(of(left), of(right));
  }
}
