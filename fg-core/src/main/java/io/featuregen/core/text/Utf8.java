package io.featuregen.core.text;

/** Validates UTF-8. */
public final class Utf8 {
  private Utf8() {}

  public static boolean isValid(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to) {
      int length = bytes[at] >= 0 ? 1 : sequenceLength(bytes, at, to);
      if (length < 0) {
        return false;
      }
      at += length;
    }
    return true;
  }

  /**
   * Returns the length in bytes of the character at {@code at}. If the character is malformed or
   * cut off, returns minus the number of bytes to skip.
   */
  static int sequenceLength(byte[] bytes, int at, int to) {
    int lead = bytes[at] & 0xFF;
    if (lead < 0xC2 || lead > 0xF4) {
      return lead < 0x80 ? 1 : -1;
    }
    int length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    for (int i = 1; i < length; i++) {
      if (at + i == to || !continues(i == 1 ? lead : 0, bytes[at + i] & 0xFF)) {
        return -i;
      }
    }
    return length;
  }

  /**
   * Whether {@code next} is a valid continuation byte. After some lead bytes the valid range is
   * narrower, which excludes overlong forms and surrogates.
   */
  private static boolean continues(int lead, int next) {
    int least = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    int most = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    return next >= least && next <= most;
  }
}
