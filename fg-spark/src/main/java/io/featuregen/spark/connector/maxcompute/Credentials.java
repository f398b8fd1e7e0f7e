package io.featuregen.spark.connector.maxcompute;

import static java.util.Arrays.asList;

import com.aliyun.odps.account.Account;
import com.aliyun.odps.account.AliyunAccount;
import com.aliyun.odps.account.StsAccount;
import io.featuregen.core.error.FgException;
import java.io.Serializable;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** An access key. It reaches executors inside their tasks, and never as a Spark setting. */
final class Credentials implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final String ID = "ALIBABA_CLOUD_ACCESS_KEY_ID";
  private static final String SECRET = "ALIBABA_CLOUD_ACCESS_KEY_SECRET";

  private final String id;
  private final String secret;
  private final String token;

  private Credentials(String id, String secret, String token) {
    this.id = id.trim();
    this.secret = secret.trim();
    this.token = token.trim();
  }

  /** All parts come from one place: the environment if it has any, and else Spark's settings. */
  static Credentials find(Map<String, String> environment, UnaryOperator<String> settings) {
    Credentials found =
        new Credentials(
            environment.getOrDefault(ID, ""),
            environment.getOrDefault(SECRET, ""),
            environment.getOrDefault("ALIBABA_CLOUD_SECURITY_TOKEN", ""));
    if (found.id.isEmpty() && found.secret.isEmpty()) {
      found =
          new Credentials(
              settings.apply("odps.access.id"),
              settings.apply("odps.access.key"),
              settings.apply("odps.access.security.token"));
    }
    if (found.id.isEmpty() || found.secret.isEmpty()) {
      throw new FgException(
          "MaxCompute needs credentials: set both "
              + ID
              + " and "
              + SECRET
              + ", or both spark.hadoop.odps.access.id and spark.hadoop.odps.access.key.");
    }
    return found;
  }

  Account account() {
    return token.isEmpty() ? new AliyunAccount(id, secret) : new StsAccount(id, secret, token);
  }

  /** The service's messages may repeat what it was sent. */
  String scrub(String text) {
    String scrubbed = text;
    for (String part : asList(token, secret, id)) {
      if (!part.isEmpty()) {
        scrubbed =
            scrubbed.replaceAll(
                "(?<![A-Za-z0-9])" + Pattern.quote(part) + "(?![A-Za-z0-9])", "***");
      }
    }
    return scrubbed;
  }
}
