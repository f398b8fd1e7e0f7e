package io.featuregen.spark.connector.maxcompute;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Arrays.asList;

import io.featuregen.core.text.Bytes;
import io.featuregen.spark.format.JsonValues;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A file or a URL, named by the user, that supplies temporary access keys. Each JVM reads its own
 * keys from there.
 */
final class KeySource {
  private static final Map<String, KeySource> BY_LOCATION = new ConcurrentHashMap<>();
  private static final Duration BEFORE_EXPIRY = Duration.ofMinutes(5);
  private static final Duration LONGEST_USE = Duration.ofMinutes(5);
  private static final Duration SHORTEST_USE = Duration.ofSeconds(1);
  private static final int TIMEOUT_MILLIS = 10_000;
  private static final int MAX_BYTES = 1 << 16;

  private final String location;
  private final Set<String> secrets = ConcurrentHashMap.newKeySet();
  private @Nullable AccessKey key;
  private Instant readAgainAt = Instant.MIN;

  private KeySource(String location) {
    this.location = location;
  }

  static KeySource at(String location) {
    return BY_LOCATION.computeIfAbsent(location, KeySource::new);
  }

  static boolean isUrl(String location) {
    return location.matches("(?i)https?://.*");
  }

  /** Returns the current key. The source is read again shortly before the key expires. */
  synchronized AccessKey key() throws IOException {
    return key != null && Instant.now().isBefore(readAgainAt) ? key : read();
  }

  /**
   * Reads the key from the source now. Field names are matched in any case, because pyodps's file
   * and a credentials service capitalize them differently.
   */
  synchronized AccessKey read() throws IOException {
    Map<String, String> fields = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    try (InputStream input = open()) {
      Object json = JsonValues.parse(new String(Bytes.readUpTo(input, MAX_BYTES), UTF_8));
      if (json instanceof Map) {
        ((Map<?, ?>) json)
            .forEach((name, value) -> fields.put(name.toString(), Objects.toString(value, "")));
      }
    } catch (IOException | IllegalArgumentException e) {
      // The cause is left out, since it may quote the key or the URL.
      throw new IOException(
          "cannot read a key from " + this + " (" + e.getClass().getSimpleName() + ")");
    }
    AccessKey read =
        new AccessKey(
            fields.getOrDefault("AccessKeyId", ""),
            fields.getOrDefault("AccessKeySecret", ""),
            fields.getOrDefault("SecurityToken", ""));
    if (!read.isComplete() || !fields.getOrDefault("Code", "Success").equals("Success")) {
      throw new IOException(this + " gives no AccessKeyId and AccessKeySecret");
    }
    secrets.addAll(read.parts());
    key = read;
    readAgainAt = renewalTime(fields.getOrDefault("Expiration", ""));
    return read;
  }

  /** Returns the ids, secrets and tokens of all keys that this source has supplied. */
  Set<String> secrets() {
    return secrets;
  }

  /** Describes the source for messages. A URL may hold a secret, and so is not shown. */
  @Override
  public String toString() {
    return isUrl(location) ? "the credentials URI" : "the STS account file " + location;
  }

  private static Instant renewalTime(String expiration) {
    Instant now = Instant.now();
    try {
      Instant due = Instant.parse(expiration).minus(BEFORE_EXPIRY);
      return Collections.max(asList(now.plus(SHORTEST_USE), due));
    } catch (DateTimeParseException none) {
      return now.plus(LONGEST_USE);
    }
  }

  private InputStream open() throws IOException {
    if (!isUrl(location)) {
      return Files.newInputStream(Paths.get(location));
    }
    HttpURLConnection connection =
        (HttpURLConnection) URI.create(location).toURL().openConnection();
    connection.setInstanceFollowRedirects(false);
    connection.setConnectTimeout(TIMEOUT_MILLIS);
    connection.setReadTimeout(TIMEOUT_MILLIS);
    return connection.getInputStream();
  }
}
