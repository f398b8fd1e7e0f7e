package io.featuregen.core.text;

import io.featuregen.core.column.ValueBuffer;

/**
 * The delimiters in all values of a batch, found in one pass and kept as one bit for each byte.
 * Searching each short text on its own would spend most of its time on mispredicted branches.
 */
public final class DelimiterScan {

  private final Delimiter delimiter;
  private ValueBuffer text = new ValueBuffer();
  private long[] marks = {};
  private int origin;

  /**
   * Whether the values lie so far apart, as in a dictionary, that each is scanned when it is split.
   */
  private boolean scattered;

  public DelimiterScan(Delimiter delimiter) {
    this.delimiter = delimiter;
  }

  /**
   * Scans the text of {@code values}, and sets a bit, called a mark, for each byte at which a
   * delimiter may start.
   */
  public void scan(ValueBuffer values) {
    int from = Integer.MAX_VALUE;
    int to = 0;
    long length = 0;
    for (int i = 0; i < values.size(); i++) {
      from = Math.min(from, values.start(i));
      to = Math.max(to, values.end(i));
      length += values.length(i);
    }
    text = values;
    scattered = (long) to - from > 2 * length + (long) Long.BYTES * values.size();
    if (scattered) {
      return;
    }
    origin = Math.min(from, to);
    int blocks = (to - origin) / Long.SIZE + 1;
    if (marks.length <= blocks) {
      marks = new long[2 * blocks];
    }

    for (int block = 0; block < blocks; block++) {
      int start = origin + block * Long.SIZE;
      marks[block] = marksOf(start, Math.min(Long.SIZE, to - start));
    }
  }

  /**
   * Returns the offset of the next delimiter within one scanned value, or {@code to} if there is
   * none.
   */
  private int find(int from, int to) {
    int mark = nextMark(from, to);
    return delimiter.isOneByte() ? mark : delimiter.find(text, mark, to);
  }

  /**
   * Adds the parts of a scanned value, as ranges of its bytes, until {@code parts} has the size
   * {@code full}.
   *
   * @return false if some parts were left over
   */
  public boolean split(int index, boolean keepEmpty, int full, ValueBuffer parts) {
    int from = text.start(index);
    int to = text.end(index);
    int shortest = keepEmpty ? 0 : 1;
    if (delimiter.isOneByte()) {
      from = splitAtMarks(from, to, shortest, full, parts);
    }
    while (to - from >= shortest) {
      int found = find(from, to);
      if (found - from >= shortest) {
        if (parts.size() == full) {
          return false;
        }
        parts.addRange(from, found);
      }
      from = delimiter.skip(text, found, to);
    }
    return true;
  }

  /**
   * Adds the parts that end at a one-byte delimiter, and returns the offset at which the remaining
   * text starts. The delimiters are read from a bitmap, so finding one part does not wait for the
   * part before.
   */
  private int splitAtMarks(int from, int to, int shortest, int full, ValueBuffer parts) {
    int start = from;
    for (int at = from; at < to; at += Long.SIZE) {
      for (long window = window(at, to) & (-1L >>> Math.max(0, Long.SIZE - (to - at)));
          window != 0;
          window &= window - 1) {
        if (parts.size() == full) {
          return start;
        }
        int found = at + Long.numberOfTrailingZeros(window);
        if (found - start >= shortest) {
          parts.addRange(start, found);
        }
        start = found + 1;
      }
    }
    return start;
  }

  private int nextMark(int from, int to) {
    for (int at = from; at < to; at += Long.SIZE) {
      long window = window(at, to);
      if (window != 0) {
        return Math.min(to, at + Long.numberOfTrailingZeros(window));
      }
    }
    return to;
  }

  /**
   * Returns the marks of the 64 bytes from offset {@code at} on. A set bit means that a delimiter
   * may start at that byte. The bits from offset {@code to} on are undefined.
   */
  private long window(int at, int to) {
    if (scattered) {
      return marksOf(at, Math.min(Long.SIZE, to - at));
    }
    int bit = at - origin;
    // The second shift is by 64 - bit, in two steps as it may be 64.
    return (marks[bit >>> 6] >>> bit) | (marks[(bit >>> 6) + 1] << 1 << ~bit);
  }

  private long marksOf(int start, int length) {
    long bits = 0;
    for (int offset = 0; offset < length; offset += Long.BYTES) {
      bits |= Swar.toBits(delimiter.candidates(text.word(start + offset))) << offset;
    }
    return bits;
  }
}
