package io.featuregen.spark.cli;

import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.spark.fs.ConfigLocation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what to compute. */
final class ConfigOptions {
  @Option(
      names = "--config",
      required = true,
      paramLabel = "FILE",
      order = 0,
      description = "The fg.json: a local path or a Hadoop URI.")
  String location;

  @Option(
      names = "--hash",
      paramLabel = "std|farm",
      order = 20,
      description =
          "The hash of hash_bucket_size. Default: std, or farm if USE_FARM_HASH_TO_BUCKETIZE=true.")
  FgOptions.@Nullable Hash hash;

  @Option(
      names = "--batch-size",
      paramLabel = "N",
      order = 25,
      description = "The most rows in a batch. Default: 256 to 2048, by the number of features.")
  int batchSize;

  /** A handler that may still have problems. */
  FgHandler draft(Sessions sessions, FgOptions.Bucketize bucketize) {
    FgOptions options = FgOptions.defaults().withBucketize(bucketize).withBatchSize(batchSize);
    return new ConfigLocation(location, sessions::hadoop)
        .draft(hash == null ? options : options.withHash(hash));
  }
}
