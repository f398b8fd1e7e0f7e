package io.featuregen.spark;

import static java.util.Objects.requireNonNull;

import io.featuregen.core.FgHandler;
import io.featuregen.core.annotation.Internal;
import io.featuregen.core.error.FgException;
import io.featuregen.spark.exec.Caller;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.option.Option;
import io.featuregen.spark.option.OptionValues;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.Spelling;
import io.featuregen.spark.run.JobInputs;
import io.featuregen.spark.run.Run;
import java.net.URI;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * What {@code featuregen run} does, for programs: it computes the features, checks them, and
 * publishes them with a report.
 *
 * <pre>{@code
 * FgJobResult result = FgJob.create(spark)
 *     .config("fg.json")
 *     .input(samples)
 *     .output("oss://bucket/features")
 *     .option("on-bad-value", "quarantine")
 *     .run();
 * }</pre>
 *
 * <p>A job prints nothing, leaves the session's settings alone, and releases what it has cached. It
 * can be run again, but not from two threads at once.
 */
public final class FgJob {
  private final Caller caller;
  private OptionValues options;
  private @Nullable FgHandler handler;
  private @Nullable Dataset<Row> samples;

  private FgJob(Caller caller, OptionValues options) {
    this.caller = caller;
    this.options = options;
  }

  public static FgJob create(SparkSession spark) {
    return create(Caller.of(spark, Spelling.JAVA), OptionValues.NONE);
  }

  /** A job for another front end. */
  @Internal
  public static FgJob create(Caller caller, OptionValues options) {
    return new FgJob(caller, options);
  }

  /** Names the fg.json: a local path or a Hadoop URI. */
  public FgJob config(String location) {
    return option(Options.CONFIG.name(), location);
  }

  public FgJob config(Path file) {
    return config(file.toString());
  }

  public FgJob config(URI uri) {
    return config(new org.apache.hadoop.fs.Path(uri).toString());
  }

  /** Takes a loaded config. Its options hold, except where this job is given others. */
  public FgJob config(FgHandler loaded) {
    handler = requireNonNull(loaded, "loaded");
    return this;
  }

  /**
   * Names the source: a file, folder, glob or Hadoop URI; {@code table:db.name}; or {@code
   * odps://project/table}.
   */
  public FgJob input(String source) {
    return option(Options.INPUT.name(), source);
  }

  public FgJob input(Dataset<Row> dataset) {
    samples = requireNonNull(dataset, "dataset");
    return this;
  }

  /**
   * Names the target: a folder or Hadoop URI; {@code table:db.name}; or {@code
   * odps://project/table}.
   */
  public FgJob output(String target) {
    return option(Options.OUTPUT.name(), target);
  }

  /**
   * Sets any option of {@code featuregen run}, by its name without the dashes.
   *
   * @throws FgException if there is no such option, or it cannot take this value
   */
  public FgJob option(String name, String value) {
    try {
      Option<?> option = Options.OF_RUN.named(name);
      options = options.with(option, requireNonNull(value, name));
      handler = option.equals(Options.CONFIG) ? null : handler;
      samples = option.equals(Options.INPUT) ? null : samples;
      return this;
    } catch (FgException e) {
      throw caller.spelling().translate(e);
    }
  }

  public FgJob option(String name, boolean value) {
    return option(name, String.valueOf(value));
  }

  public FgJob option(String name, long value) {
    return option(name, String.valueOf(value));
  }

  public FgJob option(String name, double value) {
    return option(name, String.valueOf(value));
  }

  /**
   * Runs the job. If it fails, the target holds what it held before. Of a range of days, those that
   * succeed are published all the same.
   *
   * @throws FgException for a mistake in the config, the options or the data
   */
  public FgJobResult run() {
    return JobScope.run(
        caller,
        options,
        scope ->
            FgJobResult.of(
                Run.all(scope, new JobInputs(scope, handler, samples)), scope.warnings()));
  }
}
