package io.featuregen.core.text;

import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Helps messages to quote what the user wrote, and to guess what was meant. */
public final class Names {
  private static final int MAX_QUOTED = 120;

  private Names() {}

  /** Text in single quotes, shortened, and with control characters made visible. */
  public static String quote(String text) {
    String shown = text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text;
    return "'" + visible(shown) + "'";
  }

  /** Text with each control character replaced by its Unicode picture, such as ␝. */
  public static String visible(String text) {
    StringBuilder shown = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char character = text.charAt(i);
      shown.append(character < ' ' ? (char) ('␀' + character) : character);
    }
    return shown.toString();
  }

  /** A sentence to append to a message that names the nearest candidate; empty if none is near. */
  public static String suggest(String name, Collection<String> candidates) {
    String nearest = nearest(name, candidates, Math.max(2, name.length() / 2));
    if (nearest == null && name.length() > 2) {
      nearest =
          candidates.stream()
              .filter(candidate -> candidate.contains(name))
              .findFirst()
              .orElse(null);
    }
    return nearest == null ? "" : " Did you mean " + quote(nearest) + "?";
  }

  /** The candidate with the fewest edits from {@code name}, ignoring case, if within the limit. */
  public static @Nullable String nearest(String name, Collection<String> candidates, int maxEdits) {
    int[] wanted = symbols(name);
    Levenshtein levenshtein = new Levenshtein();
    String best = null;
    int bestDistance = maxEdits + 1;
    for (String candidate : candidates) {
      int[] offered = symbols(candidate);
      int distance = levenshtein.distance(wanted, wanted.length, offered, offered.length);
      if (distance < bestDistance) {
        best = candidate;
        bestDistance = distance;
      }
    }
    return best;
  }

  /** The candidate that equals {@code name}, or else all that equal it regardless of case. */
  public static List<String> matches(String name, Collection<String> candidates) {
    return candidates.contains(name)
        ? singletonList(name)
        : candidates.stream().filter(name::equalsIgnoreCase).collect(toList());
  }

  /** The name of an enum constant as users write it. */
  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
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

  private static int[] symbols(String name) {
    return name.toLowerCase(Locale.ROOT).codePoints().limit(MAX_QUOTED).toArray();
  }
}
