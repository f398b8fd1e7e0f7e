package io.featuregen.spark.cli;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.text.Names;
import java.io.PrintWriter;
import java.util.List;
import java.util.stream.IntStream;
import picocli.CommandLine.Model.CommandSpec;

/** Results go to standard output; progress, warnings and errors to standard error. */
final class Console {
  private static final int MAX_WARNINGS = 20;
  private static final int MAX_CELL_PADDING = 48;

  private final PrintWriter out;
  private final PrintWriter err;

  Console(PrintWriter out, PrintWriter err) {
    this.out = out;
    this.err = err;
  }

  static Console of(CommandSpec command) {
    return new Console(command.commandLine().getOut(), command.commandLine().getErr());
  }

  void result(String line) {
    out.println(withoutSecrets(line));
    out.flush();
  }

  void note(String line) {
    err.println(withoutSecrets(line));
    err.flush();
  }

  void warn(String message) {
    note("Warning: " + message);
  }

  /** Prints the first warnings, and says where the rest are. */
  void warnSome(List<String> warnings, String where) {
    warnings.stream().limit(MAX_WARNINGS).forEach(this::warn);
    if (warnings.size() > MAX_WARNINGS) {
      warn((warnings.size() - MAX_WARNINGS) + " more; " + where + ".");
    }
  }

  /** Rows of cells as indented lines whose columns line up. */
  static List<String> table(List<List<String>> rows) {
    int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
    rows.forEach(
        row ->
            IntStream.range(0, row.size())
                .forEach(
                    i ->
                        widths[i] =
                            Math.max(widths[i], Math.min(MAX_CELL_PADDING, row.get(i).length()))));
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, row.size())
                    .mapToObj(
                        i ->
                            String.format(
                                "  %-" + Math.max(1, widths[i]) + "s", Names.visible(row.get(i))))
                    .collect(joining())
                    .replaceAll(" +$", ""))
        .collect(toList());
  }

  /** Hides the key in a URI such as {@code oss://id:secret@bucket}. */
  static String withoutSecrets(String text) {
    return text.replaceAll("://[^/@\\s:]+:[^@\\s]+@", "://***@");
  }
}
