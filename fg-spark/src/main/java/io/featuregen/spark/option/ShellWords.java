package io.featuregen.spark.option;

/** Writes arguments so that a shell passes them on as they are. */
public final class ShellWords {
  private ShellWords() {}

  public static String quote(String word) {
    return word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  /** The options of a list that have been given, as flags with their values. */
  public static String flags(OptionValues values, OptionList options) {
    StringBuilder words = new StringBuilder();
    for (Option<?> option : options) {
      String text = values.text(option).orElse("");
      if (values.has(option) && !(option.isFlag() && text.equalsIgnoreCase("false"))) {
        words
            .append(' ')
            .append(option)
            .append(option.isFlag() ? "" : (text.startsWith("-") ? "=" : " ") + quote(text));
      }
    }
    return words.toString();
  }
}
