package io.featuregen.core.plan;

import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.text.ExactNumbers;
import io.featuregen.core.text.NumberText;
import java.math.BigDecimal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The SQL types of single values that features can read, and how a Java value becomes one of each.
 */
enum SqlScalar {
  STRING(ValueType.STRING, 0, "string|(var)?char(\\(\\d+\\))?"),
  /** Decimals are held as text, which keeps every digit. */
  DECIMAL(ValueType.STRING, 0, "(dec|decimal|numeric)(\\(\\d+(,\\d+)?\\))?"),
  BOOLEAN(ValueType.INT64, 0, "boolean"),
  TINYINT(ValueType.INT64, Byte.SIZE, "tinyint|byte"),
  SMALLINT(ValueType.INT64, Short.SIZE, "smallint|short"),
  INT(ValueType.INT64, Integer.SIZE, "int|integer"),
  BIGINT(ValueType.INT64, Long.SIZE, "bigint|long"),
  FLOAT(ValueType.FLOAT, 0, "float|real"),
  DOUBLE(ValueType.DOUBLE, 0, "double");

  /** Integers up to this size are exact in either floating type. */
  private static final long EXACT_IN_FLOAT = 1 << 24;

  private static final int MAX_DECIMAL_SCALE = 1000;

  final ValueType valueType;
  private final int integerBits;
  private final String spellings;

  SqlScalar(ValueType valueType, int integerBits, String spellings) {
    this.valueType = valueType;
    this.integerBits = integerBits;
    this.spellings = spellings;
  }

  /** Returns the type that a lower-case SQL name stands for, or null if there is none. */
  static @Nullable SqlScalar named(String name) {
    return Arrays.stream(values())
        .filter(type -> name.matches(type.spellings))
        .findFirst()
        .orElse(null);
  }

  static SqlScalar of(ValueType type) {
    return type == ValueType.STRING
        ? STRING
        : type.isInteger() ? BIGINT : type == ValueType.FLOAT ? FLOAT : DOUBLE;
  }

  /** Whether a cell stands for no value: null, or blank text where a number belongs. */
  boolean isMissing(@Nullable Object value) {
    return value == null
        || (this != STRING && value instanceof String && ((String) value).trim().isEmpty());
  }

  /**
   * Adds a value that is not missing. Returns false, and adds nothing, if it does not fit the type.
   */
  boolean add(Object value, ValueBuffer into) {
    if (addUnchanged(value, into)) {
      return true;
    }
    if (!(value instanceof CharSequence || value instanceof Number || value instanceof Boolean)) {
      return false;
    }
    try {
      addConverted(value, into);
      return true;
    } catch (IllegalArgumentException | ArithmeticException e) {
      return false;
    }
  }

  /**
   * The fast path for strings and numbers that need no conversion by way of text. Returns whether
   * it added the value.
   */
  private boolean addUnchanged(Object value, ValueBuffer into) {
    if (value instanceof String && this == STRING) {
      into.addString((String) value);
      return true;
    }
    if (value instanceof Long || value instanceof Integer) {
      return addInteger(((Number) value).longValue(), into);
    }
    if (!valueType.isFloating() || !ExactNumbers.isFloating(value)) {
      return false;
    }
    double number = ((Number) value).doubleValue();
    double rounded = valueType.round(number);
    boolean fits = rounded == number || (rounded != 0 && !Double.isInfinite(rounded));
    if (fits) {
      into.addDouble(rounded);
    }
    return fits;
  }

  private boolean addInteger(long value, ValueBuffer into) {
    if (integerBits > 0 && ExactNumbers.fits(value, integerBits)) {
      into.addLong(value);
      return true;
    }
    boolean fits = valueType.isFloating() && value >= -EXACT_IN_FLOAT && value <= EXACT_IN_FLOAT;
    if (fits) {
      into.addDouble((double) value);
    }
    return fits;
  }

  private void addConverted(Object value, ValueBuffer into) {
    if (this == STRING) {
      into.addString(NumberText.of(value));
    } else if (this == DECIMAL) {
      into.addString(decimalText(new BigDecimal(NumberText.of(value).trim())));
    } else if (this == BOOLEAN) {
      into.addLong(ExactNumbers.toBoolean(NumberText.of(value).trim()) ? 1 : 0);
    } else if (integerBits > 0) {
      into.addLong(ExactNumbers.toInteger(ExactNumbers.integerText(value).trim(), integerBits));
    } else {
      String text = ExactNumbers.floatingText(value).trim();
      into.addDouble(this == FLOAT ? ExactNumbers.toFloat(text) : ExactNumbers.toDouble(text));
    }
  }

  private static String decimalText(BigDecimal value) {
    if (Math.abs(value.scale()) > MAX_DECIMAL_SCALE) {
      throw new ArithmeticException();
    }
    return NumberText.of(value);
  }
}
