package io.featuregen.core.plain;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.plan.InputColumn;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Infers the type of a column from its plain Java values. */
final class PlainTypes {
  private PlainTypes() {}

  static InputColumn infer(String name, List<?> values) {
    VectorType type = infer(values, 0);
    String found =
        values.stream()
            .filter(Objects::nonNull)
            .map(value -> value.getClass().getSimpleName())
            .distinct()
            .collect(joining(" and "));
    return new InputColumn(name, type == null ? found : type.sql(), type);
  }

  static boolean isAbsent(@Nullable Object value) {
    return value == null || "".equals(value);
  }

  static boolean isList(@Nullable Object value) {
    return value instanceof Collection
        || (value != null && value.getClass().isArray() && !(value instanceof byte[]));
  }

  /** The elements of a collection or an array; none for anything else. */
  static Collection<?> elements(@Nullable Object value) {
    if (value instanceof Collection) {
      return (Collection<?>) value;
    }
    int length = isList(value) ? Array.getLength(value) : 0;
    return IntStream.range(0, length).mapToObj(i -> Array.get(value, i)).collect(toList());
  }

  private static @Nullable VectorType infer(List<?> all, int depth) {
    List<?> values = all.stream().filter(value -> !isAbsent(value)).collect(toList());
    if (!values.isEmpty() && values.stream().allMatch(Map.class::isInstance)) {
      ValueType keys = scalar(flatten(values, map -> ((Map<?, ?>) map).keySet()));
      ValueType mapValues = scalar(flatten(values, map -> ((Map<?, ?>) map).values()));
      return keys == null || mapValues == null ? null : VectorType.map(keys, mapValues);
    }
    if (values.isEmpty() || !values.stream().allMatch(PlainTypes::isList)) {
      ValueType type = scalar(values);
      return type == null ? null : VectorType.scalar(type);
    }
    List<?> elements = flatten(values, PlainTypes::elements);
    if (depth == 0) {
      VectorType step = infer(elements, 1);
      return step == null ? null : step.stepped();
    }
    ValueType type = scalar(elements);
    return type == null ? null : VectorType.list(type);
  }

  /**
   * Integers among floats are floats, if that changes none of them. Other mixtures are taken as
   * text, which loses no digit.
   */
  private static @Nullable ValueType scalar(List<?> values) {
    Set<@Nullable ValueType> types = new HashSet<>();
    values.stream().filter(Objects::nonNull).forEach(value -> types.add(scalar(value)));
    if (types.contains(null)) {
      return null;
    }
    if (types.size() == 2 && types.remove(ValueType.INT64)) {
      ValueType other = requireNonNull(types.iterator().next());
      return values.stream().allMatch(value -> fits(value, other)) ? other : ValueType.STRING;
    }
    return types.size() == 1 ? types.iterator().next() : ValueType.STRING;
  }

  private static boolean fits(@Nullable Object value, ValueType type) {
    if (!(value instanceof Number) || scalar(value) != ValueType.INT64) {
      return true;
    }
    long limit = type == ValueType.FLOAT ? 1L << 24 : 1L << 53;
    return ((Number) value).longValue() >= -limit && ((Number) value).longValue() <= limit;
  }

  private static @Nullable ValueType scalar(Object value) {
    if (value instanceof Float || value instanceof Double) {
      return value instanceof Float ? ValueType.FLOAT : ValueType.DOUBLE;
    }
    if (value instanceof CharSequence
        || value instanceof BigDecimal
        || value instanceof BigInteger) {
      return ValueType.STRING;
    }
    return value instanceof Number || value instanceof Boolean ? ValueType.INT64 : null;
  }

  private static List<?> flatten(List<?> values, Function<Object, Collection<?>> parts) {
    List<Object> all = new ArrayList<>();
    values.forEach(value -> all.addAll(parts.apply(value)));
    return all;
  }
}
