package io.featuregen.spark.exec;

import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.option.Option;
import io.featuregen.spark.option.OptionValues;
import io.featuregen.spark.option.Spelling;
import io.featuregen.spark.storage.ConfigLocation;
import io.featuregen.spark.storage.Storage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What all parts of a job share: its options, its session, its warnings, and what it must release.
 */
public final class JobScope implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(JobScope.class);

  private static final int MAX_TOLD_WARNINGS = 20;

  private final Caller caller;
  private final OptionValues options;
  private final SparkResources resources;
  private final Set<String> warnings;

  /** Work within a scope. */
  public interface Work<T> {
    T run(JobScope scope) throws IOException;
  }

  private JobScope(
      Caller caller, OptionValues options, SparkResources resources, Set<String> warnings) {
    this.caller = caller;
    this.options = options;
    this.resources = resources;
    this.warnings = warnings;
  }

  /**
   * Does a job in a session of its own. A user's mistake comes out as an FgException in the
   * caller's spelling.
   */
  public static <T> T run(Caller caller, OptionValues options, Work<T> work) {
    try (JobScope scope =
        new JobScope(
            caller,
            options,
            SparkResources.inCopyOf(caller::spark, options),
            new LinkedHashSet<>())) {
      return work.run(scope);
    } catch (Exception e) {
      throw Failures.unwrap(e, caller.spelling());
    }
  }

  /**
   * Prepares a dataset that is computed later. Spark releases its resources when it is no longer
   * used.
   */
  public static <T> T prepare(Caller caller, OptionValues options, Work<T> work) {
    try {
      return work.run(
          new JobScope(caller, options, SparkResources.in(caller.spark()), new LinkedHashSet<>()));
    } catch (Exception e) {
      throw Failures.unwrap(e, caller.spelling());
    }
  }

  /**
   * Returns a scope with one option changed. It shares this scope's session and warnings, and is
   * closed with it.
   */
  public JobScope with(Option<?> option, String text) {
    return new JobScope(caller, options.with(option, text), resources, warnings);
  }

  public OptionValues options() {
    return options;
  }

  public <T> T get(Option<T> option) {
    return options.get(option);
  }

  public Spelling spelling() {
    return caller.spelling();
  }

  public SparkSession spark() {
    return resources.session();
  }

  /** The session of which the job's is a copy. It has caches of its own. */
  public SparkSession callersSession() {
    return caller.spark();
  }

  public JavaSparkContext context() {
    return SparkSessions.context(spark());
  }

  /** Hadoop's configuration. Asking for it does not start Spark. */
  public Configuration hadoopConf() {
    return resources.hadoopConf(caller::hadoopConf);
  }

  /** Returns the config at a location, which may be relative to the caller's working directory. */
  public ConfigLocation configAt(String location) {
    return new ConfigLocation(location, caller.workingDirectory(), this::hadoopConf);
  }

  /** Hadoop's configuration, broadcast for use in tasks. */
  public SharedConf sharedConf() {
    return resources.sharedConf();
  }

  public SharedConf share(Configuration conf) {
    return resources.share(conf);
  }

  /** Broadcasts a value, once however often it is asked for. */
  public <T> Broadcast<T> broadcast(T value) {
    return resources.broadcast(value);
  }

  /** Keeps an RDD on the executors' disks until the job ends. */
  public <T> JavaRDD<T> persist(JavaRDD<T> rdd) {
    return resources.persist(rdd);
  }

  public void note(String message) {
    String shown = Storage.withoutSecrets(caller.spelling().translate(message));
    LOG.info("{}", shown);
    caller.note(shown);
  }

  public void conclude(List<String> lines) {
    caller.conclude(lines);
  }

  /** Offers the caller the report of a published partition, as an HTML page. */
  public void reported(Supplier<String> page) {
    caller.reported(page);
  }

  public void warn(String message) {
    String shown = Storage.withoutSecrets(caller.spelling().translate(message));
    if (warnings.add(shown)) {
      LOG.warn("{}", shown);
      caller.warn(shown);
    }
  }

  /**
   * Passes at most 20 warnings to the caller. If there are more, it adds their number and the hint
   * {@code where}, which says where to read them.
   */
  public void warnSome(List<String> messages, String where) {
    messages.stream().limit(MAX_TOLD_WARNINGS).forEach(this::warn);
    if (messages.size() > MAX_TOLD_WARNINGS) {
      caller.warn(
          (messages.size() - MAX_TOLD_WARNINGS)
              + " more; "
              + caller.spelling().translate(where)
              + ".");
      messages.forEach(message -> warnings.add(caller.spelling().translate(message)));
    }
  }

  /** The distinct warnings that the job has given so far. */
  public List<String> warnings() {
    return new ArrayList<>(warnings);
  }

  @Override
  public void close() {
    resources.close();
  }
}
