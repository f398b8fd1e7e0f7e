package io.featuregen.core.text;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.ValueVector;
import java.math.BigDecimal;

/**
 * Writes numbers as text, which decides their hash. A float gets the shortest digits that read back
 * as the same value in its own width, with no exponent and no trailing {@code .0}.
 */
public final class NumberText {
  /**
   * Whole numbers below this limit are exact as floats and as doubles, so their integer digits are
   * their shortest form.
   */
  private static final double EXACT_LIMIT = 1 << 24;

  private NumberText() {}

  /** Appends a value of any type to the text being built in {@code target}. */
  public static void append(ValueBuffer source, int index, ValueBuffer target) {
    if (source.type() == ValueType.STRING) {
      target.append(source, index);
    } else if (source.type().isInteger()) {
      append(source.longAt(index), target);
    } else {
      double value = source.doubleAt(index);
      if (Math.abs(value) < EXACT_LIMIT && value == Math.rint(value)) {
        append((long) value, target);
      } else {
        String text = of(source, index);
        for (int i = 0; i < text.length(); i++) {
          target.append(text.charAt(i));
        }
      }
    }
  }

  /** A value of any type as text. */
  public static String of(ValueBuffer source, int index) {
    return of(ValueVector.boxed(source, index));
  }

  /** A plain Java value as the text that a feature sees. */
  public static String of(Object value) {
    // Jackson's writer, because Double.toString is not always shortest before JDK 19.
    if (value instanceof Float) {
      return plain(NumberOutput.toString((Float) value, true));
    }
    if (value instanceof Double) {
      return plain(NumberOutput.toString((Double) value, true));
    }
    if (value instanceof BigDecimal) {
      return ((BigDecimal) value).stripTrailingZeros().toPlainString();
    }
    if (value instanceof Boolean) {
      return (Boolean) value ? "1" : "0";
    }
    return value.toString();
  }

  private static String plain(String javaText) {
    switch (javaText) {
      case "NaN":
        return "nan";
      case "Infinity":
        return "inf";
      case "-Infinity":
        return "-inf";
      case "-0.0":
        return "0";
      default:
        if (javaText.indexOf('E') >= 0) {
          return of(new BigDecimal(javaText));
        }
        return javaText.endsWith(".0") ? javaText.substring(0, javaText.length() - 2) : javaText;
    }
  }

  private static void append(long value, ValueBuffer target) {
    if (value < 0) {
      target.append('-');
    }
    long rest = value < 0 ? value : -value;
    int length = 1;
    for (long limit = -10; length < 19 && rest <= limit; limit *= 10) {
      length++;
    }
    int start = target.reserve(length);
    byte[] bytes = target.bytes();
    for (int at = start + length - 1; at >= start; at--, rest /= 10) {
      bytes[at] = (byte) ('0' - rest % 10);
    }
  }
}
