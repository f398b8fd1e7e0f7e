package io.featuregen.core.text;

/** Small operations on ranges of bytes, which Java 8 lacks. */
public final class Bytes {
  private Bytes() {}

  public static boolean equal(byte[] left, int leftFrom, byte[] right, int rightFrom, int length) {
    for (int i = 0; i < length; i++) {
      if (left[leftFrom + i] != right[rightFrom + i]) {
        return false;
      }
    }
    return true;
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

  /** The first place of an ASCII character, or {@code to}. */
  public static int indexOf(byte[] bytes, int from, int to, char ascii) {
    int at = from;
    while (at < to && bytes[at] != ascii) {
      at++;
    }
    return at;
  }

  /** Where the range starts without leading blanks. */
  public static int trimStart(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to && isBlank(bytes[at])) {
      at++;
    }
    return at;
  }

  /** Where the range ends without trailing blanks. */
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
