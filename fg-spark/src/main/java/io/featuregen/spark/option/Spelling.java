package io.featuregen.spark.option;

import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.BadValueException;
import io.featuregen.core.error.ConfigException;
import io.featuregen.core.error.FgException;
import io.featuregen.core.error.Mentions;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How a front end writes the options and commands that a message {@linkplain Mentions mentions}.
 */
public enum Spelling implements Mentions.Writer {
  COMMAND_LINE,
  JAVA,
  PYTHON,
  /** Python's {@code transform}, which takes only some options of a run. */
  PYTHON_TRANSFORM,
  SQL,
  /** {@code FgSpark.transform}, which takes its options from the handler. */
  HANDLER;

  /** Whether the front end only makes datasets, and so has nowhere to set rows aside. */
  public boolean isLazy() {
    return this == PYTHON_TRANSFORM || this == SQL || this == HANDLER;
  }

  /** How a message names the front end's way to write an output with a report. */
  public String run() {
    return this == HANDLER ? "FgJob" : command("run");
  }

  public String translate(String message) {
    return Mentions.write(message, this);
  }

  /** An error of the same class, with its message in this spelling. */
  public FgException translate(FgException error) {
    String message = translate(error.template());
    if (message.equals(error.getMessage())) {
      return error;
    }
    FgException translated =
        error instanceof ConfigException
            ? new ConfigException(
                ((ConfigException) error)
                    .templates().stream().map(this::translate).collect(toList()))
            : error instanceof BadValueException
                ? new BadValueException(message)
                : new FgException(message);
    translated.setStackTrace(error.getStackTrace());
    translated.initCause(error.getCause());
    return translated;
  }

  /**
   * An option that a lazy front end lacks is named as the run's, so that no advice leads to an
   * unknown option.
   */
  @Override
  public String option(String name, @Nullable String value) {
    boolean flag = Options.OF_RUN.find(name).filter(Option::isFlag).isPresent();
    String given = flag ? "true" : value;
    switch (this) {
      case COMMAND_LINE:
        return Mentions.COMMAND_LINE.option(name, value);
      case JAVA:
        return "option(\""
            + name
            + (flag ? "\", true)" : value == null ? "\")" : "\", \"" + value + "\")");
      case PYTHON:
        return python(name, flag, value);
      case PYTHON_TRANSFORM:
        return (Options.OF_TRANSFORM.find(name).isPresent() ? "" : run() + "'s ")
            + python(name, flag, value);
      case SQL:
        return Options.OF_VIEW.find(name).isPresent()
            ? sql(name, given)
            : run() + "'s " + COMMAND_LINE.option(name, value);
      case HANDLER:
        return forHandler(name, value);
    }
    throw new AssertionError(this);
  }

  @Override
  public String command(String name) {
    if (this == COMMAND_LINE) {
      return Mentions.COMMAND_LINE.command(name);
    }
    return (this == PYTHON || this == PYTHON_TRANSFORM ? "featuregen." : "featuregen ") + name;
  }

  private static String python(String name, boolean flag, @Nullable String value) {
    return name.replace('-', '_') + (flag ? "=True" : value == null ? "" : "=\"" + value + '"');
  }

  private static String sql(String name, @Nullable String value) {
    return "OPTIONS (" + name.replace('-', '_') + (value == null ? ")" : " '" + value + "')");
  }

  private String forHandler(String name, @Nullable String value) {
    if (value != null && name.equals(Options.RESERVES.name())) {
      return "transform(samples, handler, asList(\"" + value + "\"))";
    }
    if (value != null
        && (name.equals(Options.ON_BAD_VALUE.name()) || name.equals(Options.DIALECT.name()))) {
      return "FgOptions.with"
          + (name.equals(Options.DIALECT.name()) ? "Dialect(" : "OnBadValue(")
          + value.toUpperCase(Locale.ROOT)
          + ")";
    }
    return name.equals(Options.INPUT_SCHEMA.name())
        ? "FgHandler.withInputTypes" + (value == null ? "" : " for " + value)
        : run() + "'s " + JAVA.option(name, value);
  }
}
