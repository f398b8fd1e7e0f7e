package io.featuregen.spark.run;

import static java.util.Arrays.asList;

import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.option.Option;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.report.RunReport;
import io.featuregen.spark.storage.Digest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A digest of all that decides a run's output: its config with its files, its options and its input
 * files.
 */
final class RunFingerprint {
  /** They decide where and how fast, but not what. */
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
          Options.ODPS_ENDPOINT,
          Options.TUNNEL_ENDPOINT);

  private final JobScope scope;
  private final @Nullable String digest;

  /** The files of a table are listed for this only where it is likely to be of use. */
  RunFingerprint(JobScope scope, FgHandler handler, SourceTable source, boolean inBackfill)
      throws IOException {
    this.scope = scope;
    Optional<String> files =
        source.format().isPresent() || inBackfill || scope.get(Options.SKIP_DONE)
            ? source.fingerprint()
            : Optional.empty();
    FgOptions options = handler.options();
    List<String> lines =
        new ArrayList<>(
            asList(
                files.orElse(""),
                handler.json(),
                asList(options.hash(), options.bucketize(), options.onBadValue(), options.dialect())
                    .toString()));
    handler.files().forEach((name, content) -> lines.add(name + " " + Digest.of(content)));
    for (Option<?> option : Options.OF_RUN) {
      if (!WITHOUT_EFFECT.contains(option) && scope.options().has(option)) {
        lines.add(option + " " + scope.options().text(option).get());
      }
    }
    digest = files.isPresent() ? Digest.ofLines(lines) : null;
  }

  Optional<String> digest() {
    return Optional.ofNullable(digest);
  }

  boolean isThatOf(Optional<RunReport> earlier) {
    if (digest == null) {
      scope.warn(
          "--skip-done cannot tell whether this input has changed, since it is not files alone, and"
              + " so skips nothing.");
    }
    return earlier
        .filter(report -> report.setting(RunReport.FINGERPRINT).equals(digest))
        .isPresent();
  }
}
