package io.featuregen.core.text;

import java.util.Collection;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Guesses what a misspelt name was meant to be. */
public final class Suggestions {
  private static final int MAX_COMPARED = 120;

  private Suggestions() {}

  /** A sentence to append to a message that names the nearest candidate; empty if none is near. */
  public static String suggest(String name, Collection<String> candidates) {
    String closest = closest(name, candidates);
    return closest == null ? "" : " Did you mean " + Messages.quote(closest) + "?";
  }

  /**
   * The candidate that is spelt most like a name, or else one that contains the name; null if there
   * is neither.
   */
  public static @Nullable String closest(String name, Collection<String> candidates) {
    String nearest = nearest(name, candidates, Math.max(2, name.length() / 2));
    return nearest != null || name.length() <= 2
        ? nearest
        : candidates.stream()
            .filter(candidate -> candidate.contains(name))
            .findFirst()
            .orElse(null);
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

  private static int[] symbols(String name) {
    return name.toLowerCase(Locale.ROOT).codePoints().limit(MAX_COMPARED).toArray();
  }
}
