package io.featuregen.core.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Arrays.asList;

import io.featuregen.core.error.FgException;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Detects the character encoding of a text file from its content. */
public final class Encodings {
  /** A superset of GBK and GB2312. */
  public static final Charset CHINESE = Charset.forName("GB18030");

  private static final char BYTE_ORDER_MARK = '\uFEFF';

  private Encodings() {}

  /**
   * Detects UTF-8, UTF-16, UTF-32 or Chinese text in GBK from the start of a file.
   *
   * @return null if it is none of these
   */
  public static @Nullable Charset detect(byte[] head) {
    for (String name : asList("UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE")) {
      Charset wide = Charset.forName(name);
      if (startsAs(head, wide)) {
        return wide;
      }
    }
    if (isMostlyUtf8(head)) {
      return UTF_8;
    }
    return looksChinese(head) ? CHINESE : null;
  }

  /** Whether a result of {@link #detect} may be wrong: Korean or Cyrillic can pass for GBK. */
  public static boolean isGuess(@Nullable Charset detected) {
    return CHINESE.equals(detected);
  }

  /** The text of a whole file, without a byte-order mark. */
  public static String decode(byte[] file) {
    return withoutMark(new String(file, validCharset(file)));
  }

  /**
   * Whether the start of a file is UTF-8, allowing for a few broken characters. A character of
   * three or four bytes is strong evidence, even if it is cut off. A character of two bytes is weak
   * evidence, because it occurs in GBK by chance.
   */
  private static boolean isMostlyUtf8(byte[] head) {
    long evidence = 0;
    long errors = 0;
    for (int at = 0; at < head.length; ) {
      int length = Utf8.sequenceLength(head, at, head.length);
      // The head may end within a character.
      errors += length < 0 && at - length < head.length ? 1 : 0;
      evidence += length == 2 ? 1 : length > 2 || (length < -1 && errors == 1) ? 4 : 0;
      at += Math.abs(length);
    }
    return evidence >= 4 * errors;
  }

  /**
   * The lines of a whole file, however they end, decoded one at a time. Files that were joined have
   * further byte-order marks, which are dropped.
   */
  public static Stream<String> lines(byte[] file) {
    return new BufferedReader(
            new InputStreamReader(new ByteArrayInputStream(file), validCharset(file)))
        .lines()
        .map(Encodings::withoutMark);
  }

  /** Detects the encoding of a file, and throws unless the whole file is valid in that encoding. */
  private static Charset validCharset(byte[] file) {
    Charset charset = detect(file);
    if (charset == null) {
      throw new FgException("it is not UTF-8, UTF-16 or GBK text; save it as UTF-8");
    }
    CharsetDecoder decoder = charset.newDecoder();
    ByteBuffer bytes = ByteBuffer.wrap(file);
    CharBuffer chunk = CharBuffer.allocate(1 << 13);
    long line = 1;
    CoderResult result;
    do {
      chunk.clear();
      result = decoder.decode(bytes, chunk, true);
      for (int i = 0; i < chunk.position(); i++) {
        line += chunk.get(i) == '\n' ? 1 : 0;
      }
    } while (result.isOverflow());
    if (result.isError()) {
      throw new FgException("line " + line + " is not valid " + charset.name());
    }
    return charset;
  }

  public static String withoutMark(String text) {
    return !text.isEmpty() && text.charAt(0) == BYTE_ORDER_MARK ? text.substring(1) : text;
  }

  /**
   * Whether a file starts in the given UTF-16 or UTF-32 encoding, judged by its byte-order mark, or
   * else by the zero bytes of its first ASCII letters.
   */
  private static boolean startsAs(byte[] head, Charset wide) {
    String start = new String(head, 0, Math.min(head.length, 8), wide);
    return start.length() >= 2
        && (start.charAt(0) == BYTE_ORDER_MARK || start.chars().allMatch(c -> c > 0 && c < 128));
  }

  /**
   * Whether the start of a file looks like Chinese text in GBK. Validity is not enough, because an
   * accented letter before a plain one in a Western code page often passes for GBK. In Chinese
   * text, most characters have the high bit set in both bytes.
   */
  private static boolean looksChinese(byte[] head) {
    int balance = 0;
    for (int i = 0; i + 1 < head.length; i++) {
      if (head[i] < 0) {
        balance += head[++i] < 0 ? 1 : -2;
      }
    }
    return balance > 0 && decodeStart(head, CHINESE) != null;
  }

  /** Decodes bytes that may end within a character, or returns null if they are malformed. */
  private static @Nullable CharBuffer decodeStart(byte[] head, Charset charset) {
    CharBuffer text = CharBuffer.allocate(head.length);
    return charset.newDecoder().decode(ByteBuffer.wrap(head), text, false).isError() ? null : text;
  }
}
