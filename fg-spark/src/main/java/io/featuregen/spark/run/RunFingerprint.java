package io.featuregen.spark.run;

import static java.util.Arrays.asList;

import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.exec.BoundJob;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.option.Option;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.storage.Digest;
import io.featuregen.spark.storage.Fingerprint;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The fingerprint of all that decides a run's output: its input, its config with its files, its
 * options, Spark's settings, and the code that runs.
 */
final class RunFingerprint {
  /**
   * The options that the fingerprint leaves out. They decide where and how fast a run writes, but
   * not what, or else are covered by the fingerprints of the input and the config.
   */
  private static final List<Option<?>> WITHOUT_EFFECT =
      asList(
          Options.CONFIG,
          Options.INPUT,
          Options.OUTPUT,
          Options.OVERWRITE,
          Options.SKIP_DONE,
          Options.OBJECT_STORE,
          Options.REPORT,
          Options.DEBUG,
          Options.HASH,
          Options.ON_BAD_VALUE,
          Options.BATCH_SIZE,
          Options.SPLIT_SIZE,
          Options.SPARK_READER,
          Options.ODPS_TIMEOUT,
          Options.ODPS_COMPRESSION,
          Options.ODPS_ENDPOINT,
          Options.TUNNEL_ENDPOINT);

  /**
   * Matches Spark's SQL settings that change no value. Any other SQL setting that has been set is
   * part of the fingerprint.
   */
  private static final Pattern TUNING =
      Pattern.compile(
          "spark\\.sql\\.(adaptive\\.|shuffle\\.|catalog|warehouse\\.|ui\\.|files\\.(maxPartitionBytes|minPartitionNum|openCost)|autoBroadcast|broadcastTimeout|execution\\.).*");

  private RunFingerprint() {}

  /**
   * Returns the fingerprint of a run. {@code columns} are the source's columns that the run reads.
   */
  static Fingerprint of(JobScope scope, SourceTable source, BoundJob bound, List<String> columns) {
    FgHandler handler = bound.handler();
    FgOptions options = handler.options();
    List<String> facts =
        new ArrayList<>(
            asList(
                handler.text(),
                handler.inputTypes().toString(),
                asList(options.hash(), options.bucketize(), options.onBadValue(), options.dialect())
                    .toString(),
                SparkTypes.select(source.schema(), columns).json(),
                bound.outputSchema().json(),
                scope.spark().version(),
                System.getProperty("java.specification.version"),
                SparkSessions.timeZone(scope.spark()).toString()));
    handler.files().forEach((name, content) -> facts.add(name + " " + Digest.of(content)));
    for (Option<?> option : Options.OF_RUN) {
      if (!WITHOUT_EFFECT.contains(option) && scope.options().has(option)) {
        facts.add(option.flag() + " " + scope.options().text(option).get());
      }
    }
    SparkSessions.sqlSettings(scope.spark()).entrySet().stream()
        .filter(setting -> !TUNING.matcher(setting.getKey()).matches())
        .forEach(setting -> facts.add(setting.toString()));
    return source.fingerprint(columns).and(Fingerprint.of(facts)).and(CodeFingerprint.of(handler));
  }
}
