package io.featuregen.spark.option;

import io.featuregen.core.error.FgException;
import io.featuregen.core.error.Mentions;
import io.featuregen.core.text.Messages;
import org.jspecify.annotations.Nullable;

/** An option of a job. It is declared once for the command line, Java, Python and SQL. */
public final class Option<T> {
  private final String name;
  private final String label;
  private final String help;
  private final Syntax<T> syntax;
  private final @Nullable String defaultText;

  private Option(
      String name, String label, Syntax<T> syntax, String help, @Nullable String defaultText) {
    this.name = name;
    this.label = label;
    this.syntax = syntax;
    this.help = help;
    this.defaultText = defaultText;
  }

  /** {@code label} stands for the value in the help. */
  static <T> Option<T> of(String name, String label, Syntax<T> syntax, String help) {
    return new Option<>(name, label, syntax, help, null);
  }

  static Option<Boolean> flag(String name, String help) {
    return new Option<>(name, "", Syntax.BOOLEAN, help, "false");
  }

  Option<T> withDefault(String text) {
    return new Option<>(name, label, syntax, help, text);
  }

  /**
   * Returns this option with another help text, for a command in which it has a meaning of its own.
   */
  public Option<T> describedAs(String newLabel, String newHelp) {
    return new Option<>(name, newLabel, syntax, newHelp, defaultText);
  }

  public String name() {
    return name;
  }

  public String label() {
    return label;
  }

  /** The option's description for the help, with its default. */
  public String help() {
    return defaultText == null || isFlag() ? help : help + " Default: " + defaultText + ".";
  }

  public boolean isFlag() {
    return label.isEmpty();
  }

  /** Whether the option takes several values between commas. */
  public boolean isList() {
    return syntax.equals(Syntax.LIST);
  }

  @Nullable String defaultText() {
    return defaultText;
  }

  T parse(String text) {
    try {
      return syntax.parse(text);
    } catch (IllegalArgumentException e) {
      throw new FgException(
          this + " takes " + syntax.expected() + "; not " + Messages.quote(text) + ".", e);
    }
  }

  /** The option as the command line has it. */
  public String flag() {
    return "--" + name;
  }

  /** Mentions the option with a value in a message. */
  public String with(Object value) {
    return Mentions.option(name, value.toString());
  }

  /** Mentions the option in a message, which each front end then spells in its own way. */
  @Override
  public String toString() {
    return Mentions.option(name);
  }
}
