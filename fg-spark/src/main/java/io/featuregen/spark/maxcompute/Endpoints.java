package io.featuregen.spark.maxcompute;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.catalyst.Frames;
import java.time.Duration;
import java.util.function.UnaryOperator;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Where MaxCompute is, as far as the command line says, and how long to wait for it. */
public final class Endpoints {
  private final @Nullable String service;
  private final @Nullable String tunnel;
  private final Duration timeout;

  public Endpoints(@Nullable String service, @Nullable String tunnel, Duration timeout) {
    this.service = service;
    this.tunnel = tunnel;
    this.timeout = timeout;
  }

  /** There is no default endpoint: the SDK's own would be a public one. */
  Service connect(SparkSession spark, String project) {
    Configuration conf = Frames.hadoopConf(spark);
    UnaryOperator<String> settings = key -> conf.get(key, conf.get("spark.hadoop." + key, ""));
    String url = service != null ? service : settings.apply("odps.end.point");
    if (url.isEmpty()) {
      throw new FgException(
          "MaxCompute needs an endpoint: pass --odps-endpoint, or set"
              + " spark.hadoop.odps.end.point.");
    }
    String tunnelUrl = tunnel != null ? tunnel : settings.apply("odps.tunnel.end.point");
    return new Service(
        checked(url),
        tunnelUrl.isEmpty() ? "" : checked(tunnelUrl),
        project,
        Credentials.find(System.getenv(), settings),
        timeout);
  }

  private static String checked(String url) {
    if (!url.matches("https?://[\\w.:\\[\\]-]+(/[\\w./-]*)?")) {
      throw new FgException(
          "A MaxCompute endpoint is a URL such as https://host/api, without user or query.");
    }
    return url;
  }
}
