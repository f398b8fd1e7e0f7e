package io.featuregen.spark.option;

import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.BadValueException;
import io.featuregen.core.error.ConfigException;
import io.featuregen.core.error.FgException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How a front end writes options. Messages are composed with flags, as in {@code --hash farm}, and
 * translated where they leave the library.
 */
public enum Spelling {
  COMMAND_LINE,
  JAVA,
  PYTHON,
  SQL,
  /** {@code FgSpark.transform}, which takes its options from the handler. */
  HANDLER;

  /** Text in single quotes is the user's own, and is passed over. */
  private static final Pattern FLAG =
      Pattern.compile("(?<!\\w)'[^'\n]*'|(?<![\\w/-])--([a-z]+(?:-[a-z]+)*)");

  private static final Pattern VALUE =
      Pattern.compile(" (?:\"([^\"]*)\"|'([^']*)'|([\\w=,.%-]*(?:=\\.{3}|[\\w%])))");

  private static final OptionList KNOWN = Options.OF_RUN.and(Options.OF_FIT);

  /** Whether the front end only makes datasets, and so has nowhere to set rows aside. */
  public boolean isLazy() {
    return this == SQL || this == HANDLER;
  }

  public String translate(String message) {
    if (this == COMMAND_LINE) {
      return message;
    }
    StringBuilder result = new StringBuilder();
    Matcher flag = FLAG.matcher(message);
    int done = 0;
    while (flag.find(done)) {
      Option<?> option = flag.group(1) == null ? null : KNOWN.find(flag.group(1)).orElse(null);
      result.append(message, done, flag.start());
      done = flag.end();
      Matcher next = VALUE.matcher(message).region(done, message.length());
      String value =
          option == null || option.isFlag() || !next.lookingAt() ? null : valueOf(option, next);
      result.append(option == null ? flag.group() : spell(option, value));
      done = value == null ? done : next.end();
    }
    return result.append(message, done, message.length()).toString();
  }

  /** The same error in this spelling. */
  public FgException translate(FgException error) {
    String message = translate(String.valueOf(error.getMessage()));
    if (message.equals(error.getMessage())) {
      return error;
    }
    FgException translated =
        error instanceof ConfigException
            ? new ConfigException(
                ((ConfigException) error)
                    .problems().stream().map(this::translate).collect(toList()))
            : error instanceof BadValueException
                ? new BadValueException(message)
                : new FgException(message);
    translated.setStackTrace(error.getStackTrace());
    translated.initCause(error.getCause());
    return translated;
  }

  private static @Nullable String valueOf(Option<?> option, Matcher next) {
    String word = next.group(3);
    if (word == null) {
      return next.group(1) != null ? next.group(1) : next.group(2);
    }
    return word.contains("=") || option.recognizes(word) ? word : null;
  }

  private String spell(Option<?> option, @Nullable String value) {
    String name = this == JAVA ? option.name() : option.name().replace('-', '_');
    switch (this) {
      case JAVA:
        return "option(\""
            + name
            + (option.isFlag() ? "\", true)" : value == null ? "\")" : "\", \"" + value + "\")");
      case PYTHON:
        return name + (option.isFlag() ? "=True" : value == null ? "" : "=\"" + value + '"');
      case SQL:
        return "OPTIONS ("
            + name
            + (option.isFlag() ? " 'true')" : value == null ? ")" : " '" + value + "')");
      default:
        return forHandler(option, value);
    }
  }

  private static String forHandler(Option<?> option, @Nullable String value) {
    if (value != null && (option.equals(Options.ON_BAD_VALUE) || option.equals(Options.DIALECT))) {
      return "FgOptions.with"
          + (option.equals(Options.DIALECT) ? "Dialect(" : "OnBadValue(")
          + value.toUpperCase(Locale.ROOT)
          + ")";
    }
    return value != null && option.equals(Options.RESERVES)
        ? "transform(samples, handler, asList(\"" + value + "\"))"
        : "FgJob's " + JAVA.spell(option, value);
  }
}
