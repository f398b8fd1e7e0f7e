package io.featuregen.core.text;

import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;

import java.util.Collection;
import java.util.List;

/** How the names of columns are matched and ordered. */
public final class ColumnNames {
  private ColumnNames() {}

  /** The candidate that equals {@code name}, or else all that equal it regardless of case. */
  public static List<String> matches(String name, Collection<String> candidates) {
    return candidates.contains(name)
        ? singletonList(name)
        : candidates.stream().filter(name::equalsIgnoreCase).collect(toList());
  }

  /** Orders text by its UTF-8 bytes, as pyfg does. */
  public static int compareBytes(String left, String right) {
    for (int i = 0; i < Math.min(left.length(), right.length()); i++) {
      if (left.charAt(i) != right.charAt(i)) {
        return Integer.compare(left.codePointAt(i), right.codePointAt(i));
      }
    }
    return Integer.compare(left.length(), right.length());
  }
}
