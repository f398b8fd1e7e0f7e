package io.featuregen.spark.maxcompute;

import com.aliyun.odps.Odps;
import com.aliyun.odps.OdpsException;
import com.aliyun.odps.tunnel.TableTunnel;
import io.featuregen.core.error.FgException;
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
import java.util.function.LongSupplier;

/**
 * Calls MaxCompute with retries and a deadline, and turns failures into plain messages. The SDK
 * retries some calls without end and others not at all, so each runs on a thread that can be left.
 */
final class Service implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int MAX_ATTEMPTS = 6;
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
  private final String tunnelEndpoint;
  private final String project;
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

  Service(
      String endpoint,
      String tunnelEndpoint,
      String project,
      Credentials credentials,
      Duration timeout) {
    this.endpoint = endpoint;
    this.tunnelEndpoint = tunnelEndpoint;
    this.project = project;
    this.credentials = credentials;
    this.timeout = timeout;
  }

  Odps odps() {
    Odps odps = new Odps(credentials.account());
    odps.setEndpoint(endpoint);
    odps.setDefaultProject(project);
    odps.getRestClient().setRetryTimes(0);
    odps.getRestClient().disableDeprecatedLogger();
    return odps;
  }

  TableTunnel tunnel() {
    TableTunnel tunnel = new TableTunnel(odps());
    if (!tunnelEndpoint.isEmpty()) {
      tunnel.setEndpoint(tunnelEndpoint);
    }
    return tunnel;
  }

  /** {@code purpose} completes "Cannot ...". */
  <T> T call(String purpose, Call<T> call) {
    return call(purpose, () -> 0, call);
  }

  /** The deadline starts anew whenever {@code progress} has grown. */
  <T> T call(String purpose, LongSupplier progress, Call<T> call) {
    Future<T> result = CALLERS.submit(() -> retrying(call));
    try {
      while (true) {
        long before = progress.getAsLong();
        try {
          return result.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
          if (progress.getAsLong() <= before) {
            throw new FgException(
                "Cannot "
                    + purpose
                    + ": MaxCompute was busy or silent for "
                    + timeout.toMillis() / 1000
                    + " s. --odps-timeout sets how long to wait.",
                e);
          }
        }
      }
    } catch (ExecutionException e) {
      // The cause is left out, since its message has not been scrubbed.
      throw new FgException(
          credentials.scrub("Cannot " + purpose + ": " + new Failure(e).explain(endpoint)));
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

  private static <T> T retrying(Call<T> call)
      throws OdpsException, IOException, InterruptedException {
    long pause = FIRST_PAUSE_MILLIS;
    for (int attempts = 1; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS)) {
      try {
        return call.run();
      } catch (OdpsException | IOException e) {
        Failure failure = new Failure(e);
        if (!failure.isThrottling() && (!failure.isTransient() || attempts++ == MAX_ATTEMPTS)) {
          throw e;
        }
      }
      Thread.sleep(pause + ThreadLocalRandom.current().nextLong(pause / 2));
    }
  }
}
