package io.featuregen.spark.cli;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.catalyst.SparkTable;
import io.featuregen.spark.exec.Caller;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.option.OptionValues;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.Spelling;
import io.featuregen.spark.run.Connectors;
import io.featuregen.spark.storage.ConfigLocation;
import java.io.File;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.SparkConf;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * One call of a command: its arguments, its console, and Spark, which starts when it is first
 * needed.
 */
final class Invocation implements Caller, AutoCloseable {
  private static final String REDACTION = "spark.redaction.regex";

  final OptionValues options;
  final List<String> parameters;
  final Console console;
  private final SparkConf conf = new SparkConf();
  private final boolean verbose;
  private @Nullable SparkSession session;
  private @Nullable Progress progress;
  private boolean started;

  /** Prepares Spark's settings for a command. It sets no master, which is left to spark-submit. */
  Invocation(
      String name,
      OptionValues options,
      List<String> parameters,
      Map<String, String> settings,
      boolean verbose,
      Console console) {
    this.options = options;
    this.parameters = parameters;
    this.verbose = verbose;
    this.console = console;
    settings.forEach(conf::set);
    if (conf.get("spark.app.name", "").matches("|io\\.featuregen\\..*")) {
      conf.setAppName("featuregen " + name);
    }
    conf.set(
        REDACTION,
        conf.get(REDACTION, "(?i)secret|password|token")
            + "|(?i:access[._]?(key|id)|credentials[._]uri)");
    Stream.concat(
            parameters.stream(),
            Stream.of(Options.INPUT, Options.OUTPUT).map(option -> options.find(option).orElse("")))
        .map(
            location ->
                options.has(Options.SQL) && mayHaveMetastore() && Connectors.isPath(location)
                    ? SparkTable.SCHEME
                    : location)
        .forEach(location -> Connectors.of(location).startSettings().forEach(conf::setIfMissing));
  }

  /** Whether the driver runs on the cluster, away from the user's console and disk. */
  static boolean inClusterMode() {
    return "cluster".equals(System.getProperty("spark.submit.deployMode"));
  }

  /** The config file that {@code --output} names, if it will outlast the driver. */
  String lastingOutput() {
    String output = options.get(Options.OUTPUT);
    if (inClusterMode() && !ConfigLocation.hasScheme(output)) {
      throw new FgException(
          "In cluster mode --output must be a URI, such as hdfs:///fg/fg.json: a local file would"
              + " be lost with the driver's container.");
    }
    return output;
  }

  /** Does the command's work as a job. */
  <T> T run(JobScope.Work<T> work) {
    return JobScope.run(this, options, work);
  }

  @Override
  public SparkSession spark() {
    if (session == null) {
      quieten();
      started = SparkSession.getDefaultSession().isEmpty();
      session =
          started
              ? SparkSession.builder().config(conf).getOrCreate()
              : join(SparkSession.getDefaultSession().get());
      progress = new Progress(session, console);
    }
    return session;
  }

  @Override
  public Configuration hadoopConf() {
    quieten();
    return SparkSession.getDefaultSession().isEmpty()
        ? SparkHadoopUtil.get().newConfiguration(conf)
        : Caller.super.hadoopConf();
  }

  @Override
  public Spelling spelling() {
    return Spelling.COMMAND_LINE;
  }

  @Override
  public void note(String message) {
    console.note(message);
  }

  @Override
  public void warn(String message) {
    console.note("Warning: " + message);
  }

  @Override
  public void conclude(List<String> lines) {
    lines.forEach(console::result);
  }

  @Override
  public void close() {
    if (progress != null) {
      progress.close();
    }
    if (session != null && started) {
      session.stop();
    }
  }

  /** Where a platform has started Spark already, its session keeps its settings. */
  private SparkSession join(SparkSession running) {
    SparkSession own = SparkSessions.copy(running);
    for (Tuple2<String, String> setting : conf.getAll()) {
      String key = setting._1();
      if (key.startsWith("spark.hadoop.")) {
        own.conf().set(key.substring("spark.hadoop.".length()), setting._2());
      } else if (own.conf().isModifiable(key)
          || key.matches("spark\\.sql\\.(catalog\\.|sources\\.output).*")) {
        own.conf().set(key, setting._2());
      }
    }
    return own;
  }

  /**
   * Whether a query may name tables of a Hive metastore. If it cannot, enabling Hive would only
   * create an empty metastore in the working directory.
   */
  private boolean mayHaveMetastore() {
    return !conf.get("spark.master", "").startsWith("local")
        || new File("metastore_db").exists()
        || Thread.currentThread().getContextClassLoader().getResource("hive-site.xml") != null
        || Stream.of(conf.getAll())
            .anyMatch(setting -> setting._1().matches(".*\\.(hive|jdo)\\..*"));
  }

  /**
   * Turns off Spark's log for a local run. On a cluster the log goes to files that operators need,
   * so it stays on.
   */
  private void quieten() {
    if (!verbose && conf.get("spark.master", "").startsWith("local")) {
      Configurator.setAllLevels(LogManager.ROOT_LOGGER_NAME, Level.OFF);
    }
  }
}
