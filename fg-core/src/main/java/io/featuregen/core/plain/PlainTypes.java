package io.featuregen.core.plain;

import static java.util.stream.Collectors.joining;

import io.featuregen.core.column.PlainLists;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.plan.ColumnUses;
import io.featuregen.core.plan.SchemaField;
import io.featuregen.core.plan.TypeGuess;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Infers the type of a column from its plain Java values. An instance tallies one level of nesting.
 */
final class PlainTypes {
  private long texts;
  private long emptyTexts;
  private long decimals;
  private long integers;
  private long floats;
  private long doubles;
  private long hugeIntegers;
  private long lists;
  private long maps;
  private long others;

  /** The largest magnitude among the integers seen, negated. */
  private long largestInteger;

  private @Nullable PlainTypes elements;
  private @Nullable PlainTypes keys;
  private @Nullable PlainTypes mapValues;

  private PlainTypes() {}

  static SchemaField infer(String name, List<?> cells, ColumnUses.Use use) {
    PlainTypes found = new PlainTypes();
    cells.forEach(found::add);
    boolean stepped = found.lists > 0;
    PlainTypes step = stepped ? found.elements() : found;
    PlainTypes leaf = step.lists > 0 ? step.elements() : step.maps > 0 ? step.mapValues() : step;
    if (!found.hasOneShape()
        || !step.hasOneShape()
        || !leaf.isScalar()
        || (step.maps > 0 && !step.keys().isScalar())) {
      return new SchemaField(name, classNames(cells), null, TypeGuess.NONE);
    }
    VectorType shape = step.vectorType(ValueType.STRING, stepped);
    // A lookup may read the values of a map as text.
    ValueType valueType = leaf.valueType(shape.isMap() || use.isText(shape));
    VectorType type = step.vectorType(valueType, stepped);
    return new SchemaField(
        name,
        type.sql(),
        type,
        valueType == ValueType.STRING ? leaf.guess(use, shape) : TypeGuess.NONE);
  }

  private static String classNames(List<?> cells) {
    return cells.stream()
        .filter(Objects::nonNull)
        .map(value -> value.getClass().getSimpleName())
        .distinct()
        .collect(joining(" and "));
  }

  private void add(@Nullable Object value) {
    if (value instanceof String) {
      addText((String) value);
    } else if (value instanceof Number) {
      addNumber((Number) value);
    } else if (value instanceof Boolean) {
      integers++;
    } else if (value != null) {
      addOther(value);
    }
  }

  private void addOther(Object value) {
    if (value instanceof Map) {
      maps++;
      for (Map.Entry<?, ?> entry : ((Map<?, ?>) value).entrySet()) {
        keys().add(entry.getKey());
        mapValues().add(entry.getValue());
      }
    } else if (PlainLists.isList(value)) {
      lists++;
      PlainLists.elements(value).forEach(elements()::add);
      // Even an empty array of strings tells its type.
      elements().emptyTexts += value instanceof String[] ? 1 : 0;
    } else if (value instanceof CharSequence) {
      texts++;
    } else {
      others++;
    }
  }

  private void addText(String text) {
    if (text.isEmpty()) {
      emptyTexts++;
    } else {
      texts++;
    }
  }

  private void addNumber(Number number) {
    if (number instanceof Double) {
      doubles++;
    } else if (number instanceof Float) {
      floats++;
    } else if (number instanceof BigDecimal) {
      decimals++;
    } else if (number instanceof BigInteger && ((BigInteger) number).bitLength() >= Long.SIZE) {
      hugeIntegers++;
    } else {
      integers++;
      long value = number.longValue();
      largestInteger = Math.min(largestInteger, value > 0 ? -value : value);
    }
  }

  private long numbers() {
    return integers + floats + doubles + hugeIntegers;
  }

  private boolean hasOneShape() {
    int shapes = Long.signum(lists) + Long.signum(maps) + Long.signum(texts + decimals + numbers());
    return others == 0 && shapes <= 1;
  }

  private boolean isScalar() {
    return lists + maps + others == 0;
  }

  /**
   * Returns the narrowest numeric type that changes no value, or else text. A float prints other
   * digits once it is widened to a double, so floats and doubles mix only if no feature reads them
   * as text.
   */
  private ValueType valueType(boolean readAsText) {
    if (numbers() == 0 || texts + decimals + hugeIntegers > 0) {
      return ValueType.STRING;
    }
    if (floats + doubles == 0) {
      return ValueType.INT64;
    }
    if (doubles == 0 && largestInteger >= -(1L << 24)) {
      return ValueType.FLOAT;
    }
    return largestInteger >= -(1L << 53) && (floats == 0 || !readAsText)
        ? ValueType.DOUBLE
        : ValueType.STRING;
  }

  /**
   * Returns the guess for a column that is held as text. Decimals alone count as text, like a
   * table's decimal column. Mixed with other numbers, they count as numbers.
   */
  private TypeGuess guess(ColumnUses.Use use, VectorType shape) {
    return numbers() == 0
        ? TypeGuess.of(use, shape, 0, texts + decimals, emptyTexts)
        : TypeGuess.of(use, shape, numbers() + decimals, texts, texts == 0 ? 0 : emptyTexts);
  }

  private VectorType vectorType(ValueType leaf, boolean stepped) {
    VectorType step =
        maps > 0
            ? VectorType.map(keys().keyType(), leaf)
            : lists > 0 ? VectorType.list(leaf) : VectorType.scalar(leaf);
    return stepped ? step.stepped() : step;
  }

  private ValueType keyType() {
    return emptyTexts > 0 ? ValueType.STRING : valueType(/* readAsText= */ true);
  }

  private PlainTypes elements() {
    elements = elements == null ? new PlainTypes() : elements;
    return elements;
  }

  private PlainTypes keys() {
    keys = keys == null ? new PlainTypes() : keys;
    return keys;
  }

  private PlainTypes mapValues() {
    mapValues = mapValues == null ? new PlainTypes() : mapValues;
    return mapValues;
  }
}
