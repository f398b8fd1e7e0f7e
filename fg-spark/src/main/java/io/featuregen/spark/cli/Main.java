package io.featuregen.spark.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.apache.spark.SparkException;
import org.apache.spark.SparkUserAppException;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point, for {@code spark-submit} and {@code scripts/fg}. */
@Command(
    name = "fg",
    description = "Applies a PAI-Rec fg.json to training samples, on Spark.",
    subcommands = {
      RunCommand.class,
      CheckCommand.class,
      PreviewCommand.class,
      ProbeCommand.class,
      FitCommand.class,
      DiffCommand.class,
      CreateTableCommand.class,
      CommandLine.HelpCommand.class
    },
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    footer = {
      "",
      "Example:",
      "  fg run --config fg.json --input samples.csv --output features",
      "",
      "'fg COMMAND --help' describes a command. scripts/fg and spark-submit take plug-ins with"
          + " --jars."
    })
public final class Main {
  private Main() {}

  /** Fails by throwing: on YARN, even an exit with 0 would count as a failure. */
  public static void main(String[] arguments) throws SparkException {
    StringWriter errors = new StringWriter();
    boolean onCluster = Sessions.inClusterMode();
    PrintWriter err = writer(System.err);
    int status = execute(arguments, writer(System.out), onCluster ? new PrintWriter(errors) : err);
    err.print(errors);
    err.flush();
    if (status != 0) {
      // SparkSubmit turns the second into an exit status, without a stack trace.
      throw onCluster
          ? new SparkException(errors.toString().trim())
          : new SparkUserAppException(status);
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
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(30)
        .setParameterExceptionHandler((mistake, given) -> refuse(mistake, console))
        .execute(arguments);
  }

  static CommandLine commandLine() {
    return new CommandLine(new Main());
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

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"featuregen " + Main.class.getPackage().getImplementationVersion()};
    }
  }
}
