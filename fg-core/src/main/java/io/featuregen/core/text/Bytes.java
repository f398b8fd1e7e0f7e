package io.featuregen.core.text;

import io.featuregen.core.column.Mismatch;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;

/** Small operations on ranges of bytes, which Java 8 lacks. */
public final class Bytes {
  private Bytes() {}

  /** Reads to the end of a stream, but no more than {@code limit} bytes. */
  public static byte[] readUpTo(InputStream input, int limit) throws IOException {
    ByteArrayOutputStream content = new ByteArrayOutputStream();
    byte[] buffer = new byte[1 << 13];
    while (content.size() < limit) {
      int read = input.read(buffer, 0, Math.min(buffer.length, limit - content.size()));
      if (read < 0) {
        break;
      }
      content.write(buffer, 0, read);
    }
    return content.toByteArray();
  }

  public static byte[] readAll(InputStream input) throws IOException {
    return readUpTo(input, Integer.MAX_VALUE);
  }

  public static boolean equal(byte[] left, int leftFrom, byte[] right, int rightFrom, int length) {
    return Mismatch.commonPrefix(left, leftFrom, right, rightFrom, length) >= length;
  }

  /** Whether the range spells {@code word}, which is given in lower-case ASCII letters. */
  public static boolean equalsIgnoreCase(byte[] bytes, int from, int to, String word) {
    if (to - from != word.length()) {
      return false;
    }
    for (int i = from; i < to; i++) {
      if ((bytes[i] | 0x20) != word.charAt(i - from)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Returns the index of the first occurrence of an ASCII character in a range, or {@code to} if
   * there is none.
   */
  public static int indexOf(byte[] bytes, int from, int to, char ascii) {
    int at = from;
    while (at < to && bytes[at] != ascii) {
      at++;
    }
    return at;
  }

  /** Returns the start of a range after its leading whitespace is skipped. */
  public static int trimStart(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to && isBlank(bytes[at])) {
      at++;
    }
    return at;
  }

  /** Returns the end of a range after its trailing whitespace is dropped. */
  public static int trimEnd(byte[] bytes, int from, int to) {
    int at = to;
    while (at > from && isBlank(bytes[at - 1])) {
      at--;
    }
    return at;
  }

  private static boolean isBlank(byte value) {
    return value == ' ' || value == '\t' || value == '\r' || value == '\n';
  }
}
