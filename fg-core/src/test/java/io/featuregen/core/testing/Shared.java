package io.featuregen.core.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** The folder of reference data that lies beside a checkout. Tests that need it skip without it. */
public final class Shared {
  private static final Path ROOT = Path.of("../../shared").toAbsolutePath().normalize();

  private Shared() {}

  public static Path path(String relative) {
    Path path = ROOT.resolve(relative);
    assumeTrue(Files.exists(path), "../shared/" + relative + " is absent");
    return path;
  }
}
