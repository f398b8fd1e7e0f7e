package io.featuregen.spark.text;

import java.io.Serializable;
import java.math.BigInteger;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** What the values of a JSON column have been so far, and the type that holds them without loss. */
final class JsonType implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final Pattern INTEGER = Pattern.compile("-?\\d+");
  private static final int MAX_DOUBLE_DIGITS = 17;

  private enum Kind {
    BOOLEAN,
    /** An integer that a double holds too. */
    INTEGER,
    LARGE_INTEGER,
    FRACTION,
    TEXT
  }

  private final EnumSet<Kind> kinds = EnumSet.noneOf(Kind.class);
  private long scalars;
  private long arrays;
  private long objects;
  private @Nullable JsonType elements;
  private @Nullable JsonType members;

  void add(@Nullable Object value) {
    if (value instanceof List) {
      arrays++;
      ((List<?>) value).forEach(elements()::add);
    } else if (value instanceof Map) {
      objects++;
      ((Map<?, ?>) value).values().forEach(members()::add);
    } else if (value != null) {
      kinds.add(kindOf(value));
      scalars += "".equals(value) ? 0 : 1;
    }
  }

  JsonType merge(JsonType other) {
    kinds.addAll(other.kinds);
    scalars += other.scalars;
    arrays += other.arrays;
    objects += other.objects;
    if (other.elements != null) {
      elements().merge(other.elements);
    }
    if (other.members != null) {
      members().merge(other.members);
    }
    return this;
  }

  /** Where scalars, arrays and objects mix, all are kept as JSON text. */
  DataType lossless() {
    return Long.signum(scalars) + Long.signum(arrays) + Long.signum(objects) > 1
        ? DataTypes.StringType
        : commonest();
  }

  /** For a column that features read, JSON text would be misread: the odd rows are bad instead. */
  DataType commonest() {
    if (arrays > scalars && arrays >= objects) {
      return DataTypes.createArrayType(elements().lossless());
    }
    if (objects > scalars) {
      return DataTypes.createMapType(DataTypes.StringType, members().lossless());
    }
    if (kinds.equals(EnumSet.of(Kind.BOOLEAN))) {
      return DataTypes.BooleanType;
    }
    if (!kinds.isEmpty() && EnumSet.of(Kind.INTEGER, Kind.LARGE_INTEGER).containsAll(kinds)) {
      return DataTypes.LongType;
    }
    return !kinds.isEmpty() && EnumSet.of(Kind.INTEGER, Kind.FRACTION).containsAll(kinds)
        ? DataTypes.DoubleType
        : DataTypes.StringType;
  }

  private JsonType elements() {
    if (elements == null) {
      elements = new JsonType();
    }
    return elements;
  }

  private JsonType members() {
    if (members == null) {
      members = new JsonType();
    }
    return members;
  }

  private static Kind kindOf(Object value) {
    if (!(value instanceof JsonValues.Numeral)) {
      return value instanceof Boolean ? Kind.BOOLEAN : Kind.TEXT;
    }
    String text = value.toString();
    if (INTEGER.matcher(text).matches()) {
      int bits = new BigInteger(text).bitLength();
      return bits <= 53 ? Kind.INTEGER : bits < Long.SIZE ? Kind.LARGE_INTEGER : Kind.TEXT;
    }
    boolean tooPrecise =
        text.length() > MAX_DOUBLE_DIGITS
            && text.replaceAll("[eE].*|\\D", "").replaceAll("^0+|0+$", "").length()
                > MAX_DOUBLE_DIGITS;
    return tooPrecise ? Kind.TEXT : Kind.FRACTION;
  }
}
