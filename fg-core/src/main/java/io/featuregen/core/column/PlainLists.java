package io.featuregen.core.column;

import static java.util.Collections.emptyList;

import io.featuregen.core.annotation.Internal;
import java.lang.reflect.Array;
import java.util.AbstractList;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** Treats Java collections and arrays alike, as lists. */
@Internal
public final class PlainLists {
  private PlainLists() {}

  /** Whether a cell is null or empty text, which may stand for a missing cell of any type. */
  public static boolean isAbsent(@Nullable Object cell) {
    return cell == null || (cell instanceof String && ((String) cell).isEmpty());
  }

  public static boolean isList(@Nullable Object value) {
    return value instanceof Collection
        || (value != null && value.getClass().isArray() && !(value instanceof byte[]));
  }

  /** The elements of a collection or an array; none for anything else. */
  public static Collection<?> elements(@Nullable Object value) {
    if (value instanceof Collection) {
      return (Collection<?>) value;
    }
    if (!isList(value)) {
      return emptyList();
    }
    return new AbstractList<@Nullable Object>() {
      @Override
      public @Nullable Object get(int index) {
        return Array.get(value, index);
      }

      @Override
      public int size() {
        return Array.getLength(value);
      }
    };
  }
}
