package io.featuregen.spark.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.featuregen.core.error.Mentions;
import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.option.Version;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;
import org.apache.spark.SparkException;
import picocli.CommandLine;

/** The entry point, for {@code spark-submit} and {@code scripts/fg}. */
public final class Main {
  private Main() {}

  /** Fails by throwing: on YARN, even an exit with 0 would count as a failure. */
  public static void main(String[] arguments) throws SparkException {
    StringWriter errors = new StringWriter();
    boolean onCluster = Invocation.inClusterMode();
    PrintWriter err = writer(System.err);
    int status = execute(arguments, writer(System.out), onCluster ? new PrintWriter(errors) : err);
    err.print(errors);
    err.flush();
    if (status != 0) {
      // Outside a cluster, SparkSubmit turns the exception into an exit status, without a stack
      // trace.
      throw onCluster ? new SparkException(errors.toString().trim()) : SparkSessions.exit(status);
    }
  }

  /** Runs a command, and returns its exit status. */
  static int execute(String[] arguments, PrintWriter out, PrintWriter err) {
    Console console = new Console(out, err);
    for (String argument : arguments) {
      int variable = argument.indexOf("${");
      if (variable >= 0) {
        console.note(
            "Error: an argument still holds "
                + argument.substring(variable).replaceFirst("(?s)}.*", "}")
                + ". The scheduler has not replaced it: declare it as a parameter of the node.");
        return CommandLine.ExitCode.USAGE;
      }
    }
    return commandLine()
        .setOut(out)
        .setErr(err)
        .setExpandAtFiles(false)
        .setExecutionStrategy(parsed -> dispatch(parsed, console))
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(30)
        .setParameterExceptionHandler((mistake, given) -> refuse(mistake, console))
        .execute(arguments);
  }

  static CommandLine commandLine() {
    CommandLine.Model.CommandSpec root =
        CommandLine.Model.CommandSpec.create()
            .name(Mentions.programName())
            .mixinStandardHelpOptions(true)
            .version("featuregen " + Version.current());
    root.usageMessage()
        .description("Applies a PAI-Rec fg.json to training samples, on Spark.")
        .footer(
            "",
            "Example:",
            "  " + nameInHelp() + " run --config fg.json --input samples.csv --output features",
            "",
            "'"
                + nameInHelp()
                + " COMMAND --help' describes a command. Plug-ins are passed with --jars.");
    CommandLine line = new CommandLine(root);
    Stream.of(
            new RunCommand(),
            new CheckCommand(),
            new PreviewCommand(),
            new ProbeCommand(),
            new InitCommand(),
            new FitCommand(),
            new ConvertCommand(),
            new DiffCommand(),
            new CreateTableCommand())
        .forEach(command -> line.addSubcommand(command.spec()));
    return line.addSubcommand(new CommandLine.HelpCommand());
  }

  /** The program's name for a text of the help, in which a percent sign starts a format. */
  static String nameInHelp() {
    return Mentions.programName().replace("%", "%%");
  }

  private static int dispatch(CommandLine.ParseResult parsed, Console console) {
    Integer helped = CommandLine.executeHelpRequest(parsed);
    if (helped != null) {
      return helped;
    }
    if (!parsed.hasSubcommand()) {
      throw new CommandLine.ParameterException(
          parsed.commandSpec().commandLine(), "Name a command.");
    }
    return ((Command) parsed.subcommand().commandSpec().userObject())
        .execute(parsed.subcommand(), console);
  }

  private static int refuse(CommandLine.ParameterException mistake, Console console) {
    CommandLine command = mistake.getCommandLine();
    console.note("Error: " + mistake.getMessage());
    CommandLine.UnmatchedArgumentException.printSuggestions(mistake, command.getErr());
    console.note("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return CommandLine.ExitCode.USAGE;
  }

  private static PrintWriter writer(PrintStream stream) {
    return new PrintWriter(new OutputStreamWriter(stream, UTF_8), true);
  }
}
