package io.featuregen.core.text;

import java.util.Locale;

/** How messages show what the user wrote. */
public final class Messages {

  private static final int MAX_QUOTED = 120;

  private Messages() {}

  /** Starts a message about a feature. */
  public static String about(String feature) {
    return "Feature " + quote(feature) + ": ";
  }

  /**
   * Starts a message about a line of a config. It is empty for line 0, which stands for an unknown
   * one.
   */
  public static String atLine(int line) {
    return line == 0 ? "" : "Line " + line + ": ";
  }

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

  /** The name of an enum constant as users write it. */
  public static String name(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
