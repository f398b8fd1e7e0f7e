package io.featuregen.spark.option;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.featuregen.core.text.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/**
 * The version of featuregen, which the build writes into a resource that the Python package reads
 * too.
 */
public final class Version {
  private Version() {}

  public static String current() {
    try (InputStream text =
        requireNonNull(Version.class.getResourceAsStream("/featuregen/version.txt"))) {
      return new String(Bytes.readAll(text), UTF_8).trim();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
