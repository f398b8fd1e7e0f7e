package io.featuregen.spark.cli;

import static java.util.stream.Collectors.joining;

import io.featuregen.core.error.FgException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What all commands share: a Spark session on demand, and errors in a few plain lines. */
@Command(sortOptions = false, abbreviateSynopsis = true)
abstract class BaseCommand implements Callable<Integer> {
  static final int OK = 0;
  static final int FAILED = 1;

  @Spec CommandSpec spec;

  @Option(
      names = "--conf",
      paramLabel = "KEY=VALUE",
      order = 90,
      description = "A Spark setting. Can be repeated.")
  Map<String, String> settings = new LinkedHashMap<>();

  @Option(names = "--verbose", order = 91, description = "Show Spark's log, and stack traces.")
  boolean verbose;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      order = 92,
      description = "Show this help.")
  boolean help;

  /** Returns the exit status. */
  abstract int run(Sessions sessions, Console console) throws IOException;

  @Override
  public final Integer call() {
    Console console = Console.of(spec);
    try (Sessions sessions = new Sessions("featuregen " + spec.name(), settings, verbose)) {
      return run(sessions, console);
    } catch (Exception | OutOfMemoryError e) {
      console.note("Error: " + explain(e));
      if (verbose) {
        StringWriter trace = new StringWriter();
        e.printStackTrace(new PrintWriter(trace));
        console.note(trace.toString());
      }
      return FAILED;
    }
  }

  /** Spark wraps what a task throws, so our own message may lie deep in the chain. */
  private static String explain(Throwable thrown) {
    Throwable last = thrown;
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof FgException) {
        return String.valueOf(cause.getMessage());
      }
      last = cause;
    }
    if (last instanceof OutOfMemoryError) {
      return "Out of memory. Give Spark more (FG_MEMORY=8g for scripts/fg), or lower --batch-size.";
    }
    String message =
        Stream.of(String.valueOf(last.getMessage()).split("\n", -1))
            .limit(3)
            .filter(line -> !line.startsWith("\tat "))
            .collect(joining("\n"));
    return message + " (" + last.getClass().getSimpleName() + "; --verbose shows more)";
  }
}
