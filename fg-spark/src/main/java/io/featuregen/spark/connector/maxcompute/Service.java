package io.featuregen.spark.connector.maxcompute;

import static java.util.Objects.requireNonNull;

import com.aliyun.odps.Odps;
import com.aliyun.odps.OdpsException;
import com.aliyun.odps.rest.RestClient;
import io.featuregen.core.error.FgException;
import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.TunnelCompression;
import java.io.IOException;
import java.io.Serializable;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;
import org.apache.hadoop.conf.Configuration;
import org.slf4j.LoggerFactory;

/**
 * Calls MaxCompute with retries and a deadline, and turns failures into plain messages. Each call
 * runs on a thread that can be abandoned, since a socket cannot be interrupted.
 */
final class Service implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int MAX_ATTEMPTS = 6;
  private static final int TUNNEL_SILENCE_SECONDS = 300;
  private static final int CHUNK_BYTES = 1 << 16;
  private static final long FIRST_PAUSE_MILLIS = 200;
  private static final long LONGEST_PAUSE_MILLIS = 30_000;

  private static final ExecutorService CALLERS =
      Executors.newCachedThreadPool(
          call -> {
            Thread thread = new Thread(call, "featuregen-maxcompute");
            thread.setDaemon(true);
            return thread;
          });

  private final String endpoint;
  final String quota;
  final TunnelCompression compression;

  /**
   * The endpoint of Tunnel. Unless the user has named one, it is empty until the service has been
   * asked for it.
   */
  private volatile String tunnelEndpoint;

  private final TableName name;
  private final Credentials credentials;
  private final Duration timeout;

  /** A call that may be repeated. */
  interface Call<T> {
    T run() throws OdpsException, IOException;
  }

  /** A call without a result. */
  interface Action {
    void run() throws OdpsException, IOException;
  }

  /**
   * Reads the connection settings. There is no default endpoint, because the SDK's default is a
   * public one.
   */
  Service(JobScope scope, TableName name) {
    Configuration conf = SparkSessions.hadoopConf(scope.spark());
    UnaryOperator<String> settings = key -> conf.get(key, conf.get("spark.hadoop." + key, ""));
    endpoint =
        checked(
            scope.options().find(Options.ODPS_ENDPOINT).orElse(settings.apply("odps.end.point")));
    if (endpoint.isEmpty()) {
      throw new FgException(
          "MaxCompute needs an endpoint: pass "
              + Options.ODPS_ENDPOINT
              + ", or set spark.hadoop.odps.end.point.");
    }
    tunnelEndpoint =
        checked(
            scope
                .options()
                .find(Options.TUNNEL_ENDPOINT)
                .orElse(settings.apply("odps.tunnel.end.point")));
    quota = settings.apply("odps.tunnel.quota.name");
    compression = scope.get(Options.ODPS_COMPRESSION);
    credentials = Credentials.find(System.getenv(), settings);
    int seconds = scope.get(Options.ODPS_TIMEOUT);
    timeout = Duration.ofSeconds(seconds > 0 ? seconds : Integer.MAX_VALUE);
    this.name = name;
  }

  /**
   * Signals that the service is still at work, so the call is to be repeated until the deadline.
   */
  static final class Unsettled extends IOException {
    private static final long serialVersionUID = 1L;

    Unsettled(String message) {
      super(message);
    }
  }

  /** Returns a client for one attempt at a call. The client signs with the current access key. */
  Odps odps() throws IOException {
    Odps odps = new Odps(credentials.key().account());
    odps.setEndpoint(endpoint);
    odps.setDefaultProject(name.project);
    odps.setCurrentSchema(name.schema);
    odps.getRestClient().setRetryTimes(0);
    odps.getRestClient().disableDeprecatedLogger();
    return odps;
  }

  /** A client for one request to Tunnel. */
  RestClient tunnel() throws OdpsException, IOException {
    Odps odps = odps();
    if (tunnelEndpoint.isEmpty()) {
      tunnelEndpoint = checked(odps.projects().get(name.project).getTunnelEndpoint(quota).trim());
    }
    RestClient client = odps.getRestClient();
    client.setEndpoint(tunnelEndpoint);
    client.setReadTimeout(TUNNEL_SILENCE_SECONDS);
    client.setChunkSize(CHUNK_BYTES);
    return client;
  }

  /**
   * Runs a call with retries and a deadline. {@code purpose} completes the error message "Cannot
   * ...".
   */
  <T> T call(String purpose, Call<T> call) {
    return call(purpose, () -> 0, call);
  }

  /**
   * Runs a call with retries, and restarts the deadline whenever {@code progress} has grown. {@code
   * purpose} completes the error message "Cannot ...".
   */
  <T> T call(String purpose, LongSupplier progress, Call<T> call) {
    AtomicReference<String> lastFailure = new AtomicReference<>("");
    Future<T> result = CALLERS.submit(() -> retrying(purpose, call, lastFailure));
    try {
      while (true) {
        long before = progress.getAsLong();
        try {
          return result.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
          if (progress.getAsLong() <= before) {
            throw timedOut(purpose, requireNonNull(lastFailure.get()));
          }
        }
      }
    } catch (ExecutionException e) {
      if (e.getCause() instanceof TimeoutException) {
        throw timedOut(purpose, requireNonNull(lastFailure.get()));
      }
      if (e.getCause() instanceof Error) {
        throw (Error) e.getCause();
      }
      // The cause is left out, since its message has not been scrubbed.
      throw new FgException("Cannot " + purpose + ": " + explain(new Failure(e)));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new FgException("Cannot " + purpose + ": interrupted.", e);
    } finally {
      result.cancel(true);
    }
  }

  void run(String purpose, Action action) {
    call(
        purpose,
        () -> {
          action.run();
          return true;
        });
  }

  private String explain(Failure failure) {
    return failure.explain(endpoint, credentials::scrub);
  }

  private FgException timedOut(String purpose, String lastFailure) {
    return new FgException(
        "Cannot "
            + purpose
            + ": MaxCompute was busy or silent for "
            + timeout.toMillis() / 1000
            + " s. "
            + Options.ODPS_TIMEOUT
            + " sets how long to wait."
            + (lastFailure.isEmpty() ? "" : "\nThe last attempt: " + lastFailure));
  }

  /**
   * Repeats a call until it succeeds or fails for good. Each attempt may make progress and so
   * extend the caller's deadline, so the pauses between attempts have a deadline of their own.
   */
  private <T> T retrying(String purpose, Call<T> call, AtomicReference<String> lastFailure)
      throws OdpsException, IOException, InterruptedException, TimeoutException {
    long pause = FIRST_PAUSE_MILLIS;
    long waited = 0;
    for (int attempts = 1;
        waited < timeout.toMillis();
        pause = Math.min(2 * pause, Math.min(LONGEST_PAUSE_MILLIS, timeout.toMillis() / 4))) {
      AccessKey key = null;
      try {
        key = credentials.key();
        return call.run();
      } catch (OdpsException | IOException | RuntimeException e) {
        // The SDK's lazy getters wrap their failures in unchecked exceptions.
        Failure failure = new Failure(e);
        boolean curable =
            failure.isNetwork()
                || (key != null && failure.isDenied() && credentials.hasReplaced(key));
        if (!failure.isBusy() && (!curable || attempts++ == MAX_ATTEMPTS)) {
          throw e;
        }
        lastFailure.set(explain(failure));
        LoggerFactory.getLogger(Service.class)
            .warn("Trying again to {}: {}", purpose, lastFailure.get());
      }
      Thread.sleep(pause + ThreadLocalRandom.current().nextLong(pause / 2));
      waited += pause;
    }
    throw new TimeoutException();
  }

  private static String checked(String url) {
    if (!url.matches("|https?://[\\w.:\\[\\]-]+(/[\\w./-]*)?")) {
      throw new FgException(
          "A MaxCompute endpoint is a URL such as https://host/api, without user or query.");
    }
    return url;
  }
}
