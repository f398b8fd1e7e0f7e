package io.featuregen.spark.storage;

import java.math.BigInteger;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** Identifies the content of a file. */
public final class Digest {
  private Digest() {}

  /** Returns the SHA-256 of the content, in hexadecimal. */
  public static String of(byte[] content) {
    try {
      return String.format(
          "%064x", new BigInteger(1, MessageDigest.getInstance("SHA-256").digest(content)));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("Every JVM has SHA-256", e);
    }
  }
}
