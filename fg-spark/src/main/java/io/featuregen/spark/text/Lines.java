package io.featuregen.spark.text;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Bytes;
import io.featuregen.core.text.Encodings;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.function.Supplier;

/** Reads lines that end in LF, CRLF or CR from any position of a file, and keeps their endings. */
final class Lines implements Closeable {
  static final int MAX_BYTES = 64 << 20;

  private final InputStream input;
  private final Charset charset;
  private final long rangeEnd;
  private final String file;
  private final int unit;
  private final int lowByte;
  private final boolean fromStart;

  private byte[] buffer = new byte[1 << 16];
  private int from;
  private int filled;
  private long position;
  private long number;

  String text = "";
  String ending = "";

  /** Where the line starts in the file, in bytes. */
  long offset;

  /** Whether the line has bytes that its encoding does not allow. */
  boolean garbled;

  Lines(InputStream input, Charset charset, long position, long rangeEnd, String file) {
    this.input = input;
    this.charset = charset;
    this.position = position;
    this.rangeEnd = rangeEnd;
    this.file = file;
    unit = unitOf(charset);
    lowByte = "\n".getBytes(charset)[0] == 0 ? unit - 1 : 0;
    fromStart = position == 0;
  }

  /** How many bytes an ASCII character takes. */
  static int unitOf(Charset charset) {
    return "\n".getBytes(charset).length;
  }

  /** Moves to the next line, unless that starts beyond the range. */
  boolean nextInRange() throws IOException {
    return position < rangeEnd && next();
  }

  /** Moves to the next line of the file. */
  boolean next() throws IOException {
    int length = 0;
    while (has(length + unit) && !is(length, '\n') && !is(length, '\r')) {
      length += unit;
    }
    if (!has(length + unit)) {
      length = filled - from;
      ending = "";
    } else if (is(length, '\r')) {
      ending = has(length + 2 * unit) && is(length + unit, '\n') ? "\r\n" : "\r";
    } else {
      ending = "\n";
    }
    decode(length);
    int consumed = length + ending.length() * unit;
    offset = position;
    position += consumed;
    from += consumed;
    number++;
    return consumed > 0;
  }

  /** Names the current line. Its number is known only to a reader that started at the top. */
  Supplier<String> place() {
    long line = number;
    long start = offset;
    return () -> (fromStart ? "Line " + line : "The line at byte " + start) + " of " + file;
  }

  String garbledReason() {
    return "is not valid " + charset.name() + "; if the file has another encoding, pass --encoding";
  }

  @Override
  public void close() throws IOException {
    input.close();
  }

  private void decode(int length) {
    text = new String(buffer, from, length, charset);
    garbled =
        text.indexOf('\uFFFD') >= 0
            && !Bytes.equal(Arrays.copyOf(text.getBytes(charset), length), 0, buffer, from, length);
    if (position == 0) {
      text = Encodings.withoutMark(text);
    }
  }

  private boolean is(int at, char ascii) {
    if (buffer[from + at + lowByte] != ascii) {
      return false;
    }
    int bits = 0;
    for (int i = 0; i < unit; i++) {
      bits += Integer.bitCount(buffer[from + at + i]);
    }
    return bits == Integer.bitCount(ascii);
  }

  /** Whether so many bytes are there from the start of the line, after reading more if need be. */
  private boolean has(int bytes) throws IOException {
    while (filled - from < bytes) {
      if (bytes > MAX_BYTES) {
        throw new FgException(
            "A line of " + file + " is longer than the limit of " + (MAX_BYTES >> 20) + " MB.");
      }
      byte[] target =
          bytes > buffer.length / 2 && filled == buffer.length
              ? new byte[2 * buffer.length]
              : buffer;
      System.arraycopy(buffer, from, target, 0, filled - from);
      buffer = target;
      filled -= from;
      from = 0;
      int read = input.read(buffer, filled, buffer.length - filled);
      if (read < 0) {
        return false;
      }
      filled += read;
    }
    return true;
  }
}
