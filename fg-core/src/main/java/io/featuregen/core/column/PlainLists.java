package io.featuregen.core.column;
import java.util.Collection;
import java.util.AbstractList;
import org.jspecify.annotations.Nullable;
import io.featuregen.core.annotation.Internal;

import static java.util.Collections.emptyList;
import java.lang.reflect.Array;

/** Java's collections and arrays, seen alike. */
@Internal
public final class PlainLists {
  private PlainLists() {}

  /** Whether a cell is null or empty text, which may stand for a missing cell of any type. */
  public static boolean isAbsent(@Nullable Object cell) {
    return cell == null || "".equals(cell);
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
