package io.featuregen.core.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.featuregen.core.column.ValueBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the positions at which text is split: at a given string, and for a feature's {@code
 * separator} also at U+001D.
 */
public final class Delimiter {
  private static final byte GROUP_SEPARATOR = 0x1D;

  /** Separates the values of a finished feature in text, as EasyRec and TorchEasyRec read it. */
  public static final char BETWEEN_VALUES = '\u0003';

  /** Splits at U+001D alone. */
  public static final Delimiter STANDARD = separator("");

  private final String text;
  private final byte[] bytes;
  private final byte alternative;

  // The first byte and the alternative, each eight times over.
  private final long firstBytes;
  private final long alternatives;

  private Delimiter(String text, boolean orStandard) {
    this.text = text;
    this.bytes = text.getBytes(UTF_8);
    this.alternative = orStandard ? GROUP_SEPARATOR : bytes[0];
    this.firstBytes = Swar.repeat(bytes[0]);
    this.alternatives = Swar.repeat(alternative);
  }

  /** A feature's {@code separator}, which pyfg adds to U+001D instead of replacing it. */
  public static Delimiter separator(String text) {
    return new Delimiter(text.isEmpty() ? "\u001d" : text, true);
  }

  /** Splits at {@code text}, which is not empty, and nowhere else. */
  public static Delimiter exactly(String text) {
    return new Delimiter(text, false);
  }

  /** Where the next delimiter starts in the bytes of {@code source}, or {@code to}. */
  public int find(ValueBuffer source, int from, int to) {
    int at = findCandidate(source, from, to);
    while (!isOneByte() && at < to && !matches(source.bytes(), at, to)) {
      at = findCandidate(source, at + 1, to);
    }
    return at;
  }

  /**
   * Returns the offset after the delimiter that {@link #find} found. If it found none, the offset
   * is past {@code to}.
   */
  public int skip(ValueBuffer source, int found, int to) {
    return found + (bytes.length > 1 && startsWith(source.bytes(), found, to) ? bytes.length : 1);
  }

  /** Whether a text value may hold the delimiter. False means that it certainly does not. */
  public boolean mayOccurIn(ValueBuffer source, int index) {
    int at = source.start(index);
    int to = source.end(index);
    long found = 0;
    for (; at < to - Long.BYTES; at += Long.BYTES) {
      found |= candidates(source.word(at));
    }
    return found != 0 || Swar.firstByte(candidates(source.word(at))) < to - at;
  }

  /**
   * Returns a word with a zero byte wherever the delimiter may start in {@code word}. A few other
   * bytes may be zero too.
   */
  public long roughDifference(long word) {
    return (word ^ firstBytes) & ~(firstBytes ^ alternatives);
  }

  public boolean isOneByte() {
    return bytes.length == 1;
  }

  /**
   * Sets the high bit of each byte of a word at which the delimiter may start, and no other bit.
   */
  long candidates(long word) {
    return Swar.matches(word, firstBytes) | Swar.matches(word, alternatives);
  }

  /**
   * Returns the first offset at which the delimiter may start, or {@code to}. It searches eight
   * bytes at a time.
   */
  private int findCandidate(ValueBuffer source, int from, int to) {
    for (int at = from; at < to; at += Long.BYTES) {
      long found = candidates(source.word(at));
      if (found != 0) {
        return Math.min(to, at + Swar.firstByte(found));
      }
    }
    return to;
  }

  private boolean matches(byte[] source, int at, int to) {
    return startsWith(source, at, to) || (alternative != bytes[0] && source[at] == alternative);
  }

  private boolean startsWith(byte[] source, int at, int to) {
    return to - at >= bytes.length && Bytes.equal(source, at, bytes, 0, bytes.length);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Delimiter
        && text.equals(((Delimiter) other).text)
        && alternative == ((Delimiter) other).alternative;
  }

  @Override
  public String toString() {
    return text;
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }
}
