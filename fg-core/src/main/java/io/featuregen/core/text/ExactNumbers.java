package io.featuregen.core.text;

import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Converts text to a number of a declared type. A fraction may be rounded, as a floating type
 * implies. Any other change of the value throws an {@link ArithmeticException}, and text that is no
 * number an {@link IllegalArgumentException}.
 */
public final class ExactNumbers {
  private static final Pattern INTEGER = Pattern.compile("[-+]?\\d+");

  private ExactNumbers() {}

  /**
   * Returns the text to parse when a number is converted to an integer type. For a float or a
   * double, the text spells its exact value.
   */
  public static String integerText(Object number) {
    return isFloating(number) && Double.isFinite(((Number) number).doubleValue())
        ? new BigDecimal(((Number) number).doubleValue()).toString()
        : NumberText.of(number);
  }

  /**
   * Returns the text to parse when a number is converted to a floating type. A float is widened to
   * a double first.
   */
  public static String floatingText(Object number) {
    return isFloating(number)
        ? Double.toString(((Number) number).doubleValue())
        : NumberText.of(number);
  }

  public static long toInteger(String text, int bits) {
    long value = new BigDecimal(text).longValueExact();
    if (!fits(value, bits)) {
      throw new ArithmeticException();
    }
    return value;
  }

  /** Whether a signed integer of {@code bits} bits holds the value. */
  public static boolean fits(long value, int bits) {
    return value << (Long.SIZE - bits) >> (Long.SIZE - bits) == value;
  }

  public static float toFloat(String text) {
    double wide = parse(text);
    return (float) requireUnchanged(text, Double.isFinite(wide) ? Float.parseFloat(text) : wide);
  }

  public static double toDouble(String text) {
    return requireUnchanged(text, parse(text));
  }

  public static boolean toBoolean(String text) {
    if (!text.matches("(?i)true|false|1|0")) {
      throw new IllegalArgumentException();
    }
    return text.matches("(?i)true|1");
  }

  public static boolean isFloating(@Nullable Object value) {
    return value instanceof Float || value instanceof Double;
  }

  /**
   * Returns {@code result}, or throws if parsing {@code text} rounded an integer, underflowed to
   * zero or overflowed to infinity.
   */
  private static double requireUnchanged(String text, double result) {
    boolean changed =
        Double.isInfinite(result)
            ? text.matches(".*\\d.*")
            : INTEGER.matcher(text).matches()
                ? new BigDecimal(result).compareTo(new BigDecimal(text)) != 0
                : result == 0 && text.matches("[^eE]*[1-9].*");
    if (changed) {
      throw new ArithmeticException();
    }
    return result;
  }

  private static double parse(String text) {
    Double number = NumberParser.parseOrNull(text);
    if (number == null) {
      throw new NumberFormatException();
    }
    return number;
  }
}
