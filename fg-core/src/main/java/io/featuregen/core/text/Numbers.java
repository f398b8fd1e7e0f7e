package io.featuregen.core.text;

import java.util.Locale;

/** Formats numbers for people to read, in the same way in every locale. */
public final class Numbers {
  private Numbers() {}

  /**
   * Formats a share as a percentage. A share that is not exactly 0 or 1 never shows as 0% or 100%.
   */
  public static String percent(double share) {
    if (share > 0 && share < 0.001) {
      return "<0.1%";
    }
    return share < 1 && share > 0.999
        ? ">99.9%"
        : String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }

  public static String grouped(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  /** Formats a count with its noun, as in "1 row" and "1,200 rows". */
  public static String count(long count, String noun) {
    return grouped(count) + " " + noun + (count == 1 ? "" : "s");
  }
}
