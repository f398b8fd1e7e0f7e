package io.featuregen.spark.connector.maxcompute;

import io.featuregen.core.error.FgException;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Paths;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A fixed access key, or a source of temporary keys. Credentials reach the executors inside their
 * tasks, and never as a Spark setting.
 */
final class Credentials implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final String ID = "ALIBABA_CLOUD_ACCESS_KEY_ID";
  private static final String SECRET = "ALIBABA_CLOUD_ACCESS_KEY_SECRET";

  private final AccessKey fixed;

  /** The location of a {@link KeySource}; empty for a fixed key. */
  private final String source;

  private Credentials(AccessKey fixed, String source) {
    this.fixed = fixed;
    this.source = source;
  }

  /**
   * Finds the credentials. All parts of a key come from the environment if it has an id or a
   * secret, and otherwise from Spark's settings. A {@link KeySource}, if one is named, replaces a
   * key that is missing or will expire.
   */
  static Credentials find(Map<String, String> environment, UnaryOperator<String> settings) {
    AccessKey key =
        new AccessKey(
            environment.getOrDefault(ID, ""),
            environment.getOrDefault(SECRET, ""),
            environment.getOrDefault("ALIBABA_CLOUD_SECURITY_TOKEN", ""));
    if (key.isEmpty()) {
      key =
          new AccessKey(
              settings.apply("odps.access.id"),
              settings.apply("odps.access.key"),
              settings.apply("odps.access.security.token"));
    }
    String source =
        Stream.of(
                environment.getOrDefault("ODPS_STS_ACCOUNT_FILE", ""),
                environment.getOrDefault("ALIBABA_CLOUD_CREDENTIALS_URI", ""),
                settings.apply("odps.sts.account.file"),
                settings.apply("odps.credentials.uri"))
            .filter(location -> !location.isEmpty())
            .findFirst()
            .orElse("");
    if (!source.isEmpty() && !key.isPermanent()) {
      // A file's path is made absolute, because an executor has another working directory.
      return new Credentials(
          new AccessKey("", "", ""),
          KeySource.isUrl(source) ? source : Paths.get(source).toAbsolutePath().toString());
    }
    if (!key.isComplete()) {
      throw new FgException(
          "MaxCompute needs credentials: set both "
              + ID
              + " and "
              + SECRET
              + ", or both spark.hadoop.odps.access.id and spark.hadoop.odps.access.key. For"
              + " temporary keys, set ODPS_STS_ACCOUNT_FILE or ALIBABA_CLOUD_CREDENTIALS_URI.");
    }
    return new Credentials(key, "");
  }

  AccessKey key() throws IOException {
    return source.isEmpty() ? fixed : KeySource.at(source).key();
  }

  /**
   * Reads the key source again now, and returns whether its key differs from the refused one.
   * Returns false for a fixed key.
   */
  boolean hasReplaced(AccessKey refused) throws IOException {
    return !source.isEmpty() && !KeySource.at(source).read().parts().equals(refused.parts());
  }

  /**
   * Replaces each part of an access key in a text with asterisks. The service's messages may repeat
   * what it was sent.
   */
  String scrub(String text) {
    String scrubbed = text;
    for (String part : source.isEmpty() ? fixed.parts() : KeySource.at(source).secrets()) {
      if (!part.isEmpty()) {
        scrubbed =
            scrubbed.replaceAll(
                "(?<![A-Za-z0-9])" + Pattern.quote(part) + "(?![A-Za-z0-9])", "***");
      }
    }
    return scrubbed;
  }
}
