package io.featuregen.core.text;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import org.jspecify.annotations.Nullable;

/**
 * Reads decimal numbers from text without allocating. Whitespace around a number is allowed, as are
 * {@code nan} and {@code inf}; Java's hexadecimal floats and type suffixes are not.
 */
public final class NumberParser {

  private static final double[] POWERS_OF_TEN = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7};

  private boolean integer;
  private long longValue;
  private double doubleValue;

  /**
   * Reads a value of any type as a number. If {@code precision} is {@link ValueType#FLOAT}, the
   * number is rounded to 32 bits. Text is parsed to 64 bits first, as pyfg is recorded to do for a
   * string column.
   *
   * @return whether the value is a number
   */
  public boolean read(ValueBuffer values, int index, ValueType precision) {

    if (values.type() == ValueType.STRING) {
      boolean parsed = parseShort(values, index) || parse(values, index);
      doubleValue = precision.round(doubleValue);
      return parsed;
    }
    integer = values.type().isInteger();
    if (integer) {
      longValue = values.longAt(index);
      doubleValue = precision == ValueType.FLOAT ? (double) (float) longValue : (double) longValue;
    } else {
      doubleValue = precision.round(values.doubleAt(index));
    }
    return true;
  }

  /**
   * The fast path, which parses up to eight bytes of digits with at most one decimal point as one
   * word. Returns false for any other text.
   */
  private boolean parseShort(ValueBuffer text, int index) {
    int length = text.length(index);
    if (length < 1 || length > Long.BYTES) {
      return false;
    }
    // The last digit goes into the top byte, which leaves leading zeros below the first.
    long digits =
        (text.word(text.start(index)) ^ Swar.repeat('0')) << (Long.SIZE - Byte.SIZE * length);
    long others = ((digits + Swar.repeat(0x7F - 9)) | digits) & Swar.HIGH_BITS;
    integer = others == 0;
    if (integer) {
      longValue = valueOf(digits);
      doubleValue = (double) longValue;
      return true;
    }
    if (length == 1
        || Long.bitCount(others) > 1
        || others != Swar.matches(digits, Swar.repeat('.' ^ '0'))) {
      return false;
    }
    long whole = digits & ((others >>> 7) - 1);
    long fraction = digits & -(others << 1);
    // Both operands are exact, so the quotient is correctly rounded.
    doubleValue =
        valueOf(whole << Byte.SIZE | fraction)
            / POWERS_OF_TEN[Long.BYTES - 1 - Swar.firstByte(others)];
    return true;
  }

  /** The number that eight digits spell, one in each byte, the first in the lowest. */
  private static long valueOf(long digits) {
    long pairs = (digits * 10 + (digits >>> 8)) & 0x00FF00FF00FF00FFL;
    long fours = (pairs * 100 + (pairs >>> 16)) & 0x0000FFFF0000FFFFL;
    return (fours * 10_000 + (fours >>> 32)) & 0xFFFFFFFFL;
  }

  private boolean parse(ValueBuffer text, int index) {
    byte[] bytes = text.bytes();
    int from = Bytes.trimStart(bytes, text.start(index), text.end(index));
    int to = Bytes.trimEnd(bytes, from, text.end(index));
    if (from == to) {
      return false;
    }
    boolean negative = bytes[from] == '-';
    int digits = negative || bytes[from] == '+' ? from + 1 : from;
    integer = parseInteger(bytes, digits, to, negative);
    if (integer) {
      doubleValue = Math.copySign((double) longValue, negative ? -1 : 1);
    } else if (isDecimal(bytes, digits, to)) {
      doubleValue = JavaDoubleParser.parseDouble(bytes, from, to - from);
    } else {
      return parseWord(bytes, digits, to, negative);
    }
    return true;
  }

  /** Parses text from a config, or returns null if it is no number. */
  public static @Nullable Double parseOrNull(String text) {
    ValueBuffer values = new ValueBuffer();
    values.addString(text);
    NumberParser parser = new NumberParser();
    return parser.read(values, 0, ValueType.DOUBLE) ? parser.doubleValue : null;
  }

  /** Whether the last number was written as an integer that fits 64 bits. */
  public boolean isInteger() {
    return integer;
  }

  public long longValue() {
    return longValue;
  }

  public double doubleValue() {
    return doubleValue;
  }

  private boolean parseInteger(byte[] bytes, int from, int to, boolean negative) {
    // The digits are summed as a negative number, so that Long.MIN_VALUE fits.
    long sum = 0;
    for (int at = from; at < to; at++) {
      int digit = bytes[at] - '0';
      if (digit < 0
          || digit > 9
          || sum < Long.MIN_VALUE / 10
          || sum * 10 < Long.MIN_VALUE + digit) {
        return false;
      }
      sum = sum * 10 - digit;
    }
    longValue = negative ? sum : -sum;
    return from < to && (negative || sum != Long.MIN_VALUE);
  }

  private static boolean isDecimal(byte[] bytes, int from, int to) {
    int at = skipDigits(bytes, from, to);
    int digits = at - from;
    if (at < to && bytes[at] == '.') {
      at = skipDigits(bytes, at + 1, to);
      digits = at - from - 1;
    }
    return digits > 0 && (at == to || isExponent(bytes, at, to));
  }

  private static boolean isExponent(byte[] bytes, int from, int to) {
    int at = from + 1;
    if (at < to && (bytes[at] == '-' || bytes[at] == '+')) {
      at++;
    }
    return (bytes[from] | 0x20) == 'e' && at < to && skipDigits(bytes, at, to) == to;
  }

  private static int skipDigits(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to && bytes[at] >= '0' && bytes[at] <= '9') {
      at++;
    }
    return at;
  }

  private boolean parseWord(byte[] bytes, int from, int to, boolean negative) {
    if (Bytes.equalsIgnoreCase(bytes, from, to, "nan")) {
      doubleValue = Double.NaN;
      return true;
    }
    doubleValue = negative ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    return Bytes.equalsIgnoreCase(bytes, from, to, "inf")
        || Bytes.equalsIgnoreCase(bytes, from, to, "infinity");
  }
}
