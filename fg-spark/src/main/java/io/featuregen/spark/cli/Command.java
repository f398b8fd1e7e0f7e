package io.featuregen.spark.cli;

import static java.util.Collections.emptyMap;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.exec.Failures;
import io.featuregen.spark.option.Option;
import io.featuregen.spark.option.OptionList;
import io.featuregen.spark.option.OptionValues;
import io.featuregen.spark.option.Options;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/**
 * A subcommand of {@code featuregen}. It declares its options, calls the library, and prints the
 * result.
 */
abstract class Command {
  static final int OK = 0;
  static final int FAILED = 1;

  private final CommandSpec spec;
  private final List<Option<?>> options = new ArrayList<>();

  private boolean needsSamples;

  Command(String name, String description, String... examples) {
    spec = CommandSpec.wrapWithoutInspection(this).name(name);
    spec.usageMessage()
        .description(description)
        .sortOptions(false)
        .abbreviateSynopsis(true)
        .footer(
            Stream.concat(
                    Stream.of("", examples.length > 1 ? "Examples:" : "Example:"),
                    Stream.of(examples).map(example -> "  " + Main.nameInHelp() + " " + example))
                .toArray(String[]::new));
  }

  /** Runs the command, and returns the exit status. */
  abstract int run(Invocation call);

  /** Adds options that must be given. */
  final void requires(Option<?>... required) {
    Stream.of(required).forEach(option -> add(option, true));
  }

  /** Adds {@code --input} and {@code --sql}, of which at least one must be given. */
  final void requiresSamples() {
    takes(OptionList.of(Options.INPUT, Options.SQL));
    needsSamples = true;
  }

  /** Adds options, except those that the command has already. */
  final void takes(OptionList list) {
    list.forEach(option -> add(option, false));
  }

  final void takesParameter(String label, String description) {
    spec.addPositional(
        PositionalParamSpec.builder()
            .index(String.valueOf(spec.positionalParameters().size()))
            .paramLabel(label)
            .description(description)
            .type(String.class)
            .required(true)
            .build());
  }

  /**
   * Adds the options that only the command line has, and returns the command's specification for
   * the parser.
   */
  final CommandSpec spec() {
    return spec.addOption(
            OptionSpec.builder("--conf")
                .paramLabel("KEY=VALUE")
                .type(Map.class)
                .auxiliaryTypes(String.class, String.class)
                .description("A Spark setting. Can be repeated.")
                .build())
        .addOption(
            OptionSpec.builder("--verbose")
                .description("Show Spark's log, and stack traces.")
                .build())
        .addOption(
            OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build());
  }

  /** Runs the command and returns the exit status. Any failure is printed as a few plain lines. */
  final int execute(CommandLine.ParseResult parsed, Console console) {
    boolean verbose = parsed.matchedOptionValue("--verbose", false);
    List<String> parameters =
        parsed.matchedPositionals().stream()
            .map(parameter -> parameter.<String>getValue())
            .collect(toList());
    OptionValues values = valuesOf(parsed);
    try (Invocation call =
        new Invocation(
            spec.name(),
            values,
            parameters,
            parsed.matchedOptionValue("--conf", emptyMap()),
            verbose,
            console)) {
      return run(call);
    } catch (RuntimeException | OutOfMemoryError e) {
      console.note(
          "Error: "
              + Failures.explain(e)
              + (e instanceof FgException || verbose ? "" : " --verbose shows more."));
      if (verbose) {
        StringWriter trace = new StringWriter();
        e.printStackTrace(new PrintWriter(trace));
        console.note(trace.toString());
      }
      return FAILED;
    }
  }

  private void add(Option<?> option, boolean required) {
    if (spec.findOption(option.flag()) == null) {
      OptionSpec.Builder builder =
          OptionSpec.builder(option.flag())
              .required(required)
              .description(option.help().replace("%", "%%"));
      spec.addOption(
          (option.isFlag()
                  ? builder
                  : builder
                      .paramLabel(option.label())
                      .type(option.isList() ? String[].class : String.class))
              .build());
      options.add(option);
    }
  }

  private OptionValues valuesOf(CommandLine.ParseResult parsed) {
    OptionValues values = OptionValues.NONE;
    for (Option<?> option : options) {
      if (parsed.hasMatchedOption(option.flag())) {
        Object value = parsed.matchedOption(option.flag()).getValue();
        try {
          values =
              values.with(
                  option,
                  value instanceof String[]
                      ? String.join(",", (String[]) value)
                      : String.valueOf(value));
        } catch (FgException e) {
          throw new CommandLine.ParameterException(spec.commandLine(), e.getMessage(), e);
        }
      }
    }
    if (needsSamples && !values.has(Options.INPUT) && !values.has(Options.SQL)) {
      throw new CommandLine.ParameterException(
          spec.commandLine(), "Missing required option: '--input=SOURCE'");
    }
    return values;
  }
}
