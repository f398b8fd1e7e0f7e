package io.featuregen.spark.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Arrays.asList;
import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A digest that changes whenever the data it stands for may have changed, or else the reason why no
 * such digest can be computed.
 */
public final class Fingerprint {
  private final @Nullable String digest;
  private final String obstacle;

  private Fingerprint(@Nullable String digest, String obstacle) {
    this.digest = digest;
    this.obstacle = obstacle;
  }

  /** The fingerprint of some facts, in their order. */
  public static Fingerprint of(List<String> facts) {
    return new Fingerprint(
        Digest.of(
            facts.stream()
                .map(fact -> fact.length() + ":" + fact)
                .collect(joining())
                .getBytes(UTF_8)),
        "");
  }

  /**
   * Returns a fingerprint without a digest. {@code obstacle} completes the sentence "it cannot be
   * proved unchanged, because ...".
   */
  public static Fingerprint unknown(String obstacle) {
    return new Fingerprint(null, obstacle);
  }

  /** Combines this fingerprint with another. The result is unknown if either is unknown. */
  public Fingerprint and(Fingerprint other) {
    return digest == null ? this : other.digest == null ? other : of(asList(digest, other.digest));
  }

  public Optional<String> digest() {
    return Optional.ofNullable(digest);
  }

  /** Why there is no digest; empty if there is one. */
  public String obstacle() {
    return obstacle;
  }
}
