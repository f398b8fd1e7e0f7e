package io.featuregen.spark.format.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.featuregen.core.column.BufferFullException;
import io.featuregen.core.column.LittleEndian;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Bytes;
import io.featuregen.core.text.Swar;
import io.featuregen.core.text.Utf8;
import io.featuregen.spark.option.Options;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads lines that end in LF, CRLF or CR from any position of a file, and gives each line as UTF-8
 * bytes.
 */
public final class LineReader implements Closeable {
  /**
   * The size limit of a line. It is a small part of the heap, since a line is copied several times
   * and other tasks share the heap.
   */
  public static final int MAX_BYTES =
      (int) Math.min(BufferFullException.MAX_BYTES, Runtime.getRuntime().maxMemory() / 16);

  /**
   * The most bytes that stay in the buffer for {@link #rewind}. To go back further, the file is
   * opened again.
   */
  private static final int MAX_KEPT_BYTES = 4 << 20;

  private static final int FIRST_BUFFER_BYTES = 1 << 16;
  private static final long LINE_FEEDS = Swar.repeat('\n');
  private static final long RETURNS = Swar.repeat('\r');
  private static final int BYTE_ORDER_MARK = 0xBFBBEF;

  /** Opens the file's text at a position. */
  interface Opener {
    InputStream open(long position) throws IOException;
  }

  private final Opener opener;
  private final Charset charset;
  private final long rangeEnd;
  private final String file;
  private final boolean utf8;
  private final int unit;
  private final int lowByte;
  private final boolean knowsNumbers;
  private InputStream input;
  private byte[] buffer = new byte[FIRST_BUFFER_BYTES + ValueBuffer.PADDING];

  /**
   * The offset in the file at which the buffer starts. {@link #next} is where in the buffer the
   * next line starts.
   */
  private long bufferOffset;

  private int next;
  private int filled;
  private long markOffset = -1;
  private long markNumber;

  // The current line.
  private byte[] line = buffer;
  private int start;
  private int end;
  private String ending = "";
  private long offset;
  private long number;
  private boolean ascii;
  private boolean garbled;

  LineReader(Opener opener, Charset charset, long position, long rangeEnd, String file)
      throws IOException {
    this.opener = opener;
    this.charset = charset;
    this.rangeEnd = rangeEnd;
    this.file = file;
    utf8 = charset.equals(UTF_8);
    unit = unitOf(charset);
    lowByte = "\n".getBytes(charset)[0] == 0 ? unit - 1 : 0;
    knowsNumbers = position == 0;
    bufferOffset = position;
    input = opener.open(position);
  }

  /**
   * Returns how many bytes an ASCII character takes in a charset, which is the size of its code
   * unit.
   */
  static int unitOf(Charset charset) {
    return "\n".getBytes(charset).length;
  }

  /** The error for a line, or a record of several lines, that is too long. */
  public static FgException tooLong(String location) {
    return new FgException(
        location
            + " is longer than the limit of "
            + (MAX_BYTES >> 20)
            + " MB"
            + (MAX_BYTES < BufferFullException.MAX_BYTES
                ? ", a sixteenth of the heap. A larger heap raises it to 64 MB."
                : "."));
  }

  /**
   * Moves to the next line. Returns false if there is none, or if it starts beyond the reader's
   * range.
   */
  public boolean nextInRange() throws IOException {
    return position() < rangeEnd && next();
  }

  /**
   * Moves to the next line, even beyond the reader's range. Returns false at the end of the file.
   */
  public boolean next() throws IOException {
    offset = position();
    number++;
    int length = unit == 1 ? findNarrowEnd() : findWideEnd();
    if (!has(length + unit)) {
      length = filled - next;
      ending = "";
    } else if (is(length, '\r')) {
      ending = has(length + 2 * unit) && is(length + unit, '\n') ? "\r\n" : "\r";
    } else {
      ending = "\n";
    }
    decode(length);
    next += length + ending.length() * unit;
    return position() > offset;
  }

  /**
   * Drops a byte-order mark from the start of the current line. Any line may have one, since files
   * may have been concatenated.
   */
  public void skipByteOrderMark() {
    if (!ascii
        && end - start >= 3
        && (LittleEndian.getLong(line, start) & 0xFFFFFF) == BYTE_ORDER_MARK) {
      start += 3;
    }
  }

  /** Remembers the current line, for {@link #rewind}. */
  public void mark() {
    markOffset = offset;
    markNumber = number;
  }

  /** Goes back to the line that was marked. */
  public void rewind() throws IOException {
    if (markOffset < bufferOffset) {
      input.close();
      input = opener.open(markOffset);
      bufferOffset = markOffset;
      filled = 0;
    }
    next = (int) (markOffset - bufferOffset);
    number = markNumber - 1;
    next();
  }

  /**
   * Returns the array that holds the current line from {@link #start} to {@link #end}, with eight
   * spare bytes after it.
   */
  public byte[] line() {
    return line;
  }

  public int start() {
    return start;
  }

  public int end() {
    return end;
  }

  public String ending() {
    return ending;
  }

  public byte[] copy() {
    return Arrays.copyOfRange(line, start, end);
  }

  /** Returns the offset in the file at which the current line starts. */
  public long offset() {
    return offset;
  }

  /** Returns the offset in the file at which the next line starts. */
  public long position() {
    return bufferOffset + next;
  }

  public long number() {
    return number;
  }

  /**
   * Describes where a line is, for a message: by its number if the reader started at the top of the
   * file, and else by its byte offset.
   */
  public String location(long lineNumber, long lineOffset) {
    return (knowsNumbers ? "Line " + lineNumber : "The line at byte " + lineOffset) + " of " + file;
  }

  /**
   * Returns the end of an error sentence if the current line is not valid in the file's encoding,
   * and else null.
   */
  public @Nullable String encodingError() {
    return garbled
        ? "is not valid "
            + charset.name()
            + "; if the file has another encoding, pass "
            + Options.ENCODING
        : null;
  }

  @Override
  public void close() throws IOException {
    input.close();
  }

  /**
   * Returns the length of the next line, in an encoding with one-byte code units. The SWAR search
   * also notes whether the line is all ASCII.
   */
  private int findNarrowEnd() throws IOException {
    long highBits = 0;
    int length = 0;
    while (has(length + 1)) {
      for (int at = next + length; at < filled; at += Long.BYTES) {
        long word = LittleEndian.getLong(buffer, at);
        highBits |= word;
        long found = Swar.firstMatch(word, LINE_FEEDS) | Swar.firstMatch(word, RETURNS);
        if (found != 0 && at + Swar.firstByte(found) < filled) {
          ascii = (highBits & Swar.HIGH_BITS) == 0;
          return at + Swar.firstByte(found) - next;
        }
      }
      length = filled - next;
    }
    ascii = false;
    return length;
  }

  private int findWideEnd() throws IOException {
    int length = 0;
    while (has(length + unit) && !is(length, '\n') && !is(length, '\r')) {
      length += unit;
    }
    return length;
  }

  private void decode(int length) {
    if (utf8) {
      line = buffer;
      start = next;
      end = next + length;
      garbled = !ascii && !Utf8.isValid(buffer, start, end);
      return;
    }
    String text = new String(buffer, next, length, charset);
    garbled =
        text.indexOf('\uFFFD') >= 0
            && !Bytes.equal(Arrays.copyOf(text.getBytes(charset), length), 0, buffer, next, length);
    byte[] bytes = text.getBytes(UTF_8);
    line = Arrays.copyOf(bytes, bytes.length + ValueBuffer.PADDING);
    start = 0;
    end = bytes.length;
  }

  private boolean is(int at, char character) {
    for (int i = 0; i < unit; i++) {
      if (buffer[next + at + i] != (i == lowByte ? character : 0)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether the buffer holds {@code bytes} bytes from the start of the next line, after reading
   * more of the file if need be.
   */
  private boolean has(int bytes) throws IOException {
    while (filled - next < bytes) {
      if (filled - next > MAX_BYTES) {
        throw tooLong(location(number, offset));
      }
      if (filled == buffer.length - ValueBuffer.PADDING) {
        makeRoom();
      }
      int read = input.read(buffer, filled, buffer.length - ValueBuffer.PADDING - filled);
      if (read < 0) {
        return false;
      }
      filled += read;
    }
    return true;
  }

  private void makeRoom() {
    boolean keepsMark =
        markOffset >= bufferOffset && filled - (markOffset - bufferOffset) < MAX_KEPT_BYTES;
    int from = keepsMark ? (int) (markOffset - bufferOffset) : next;
    int kept = filled - from;
    byte[] old = buffer;
    if (kept > old.length / 2) {
      buffer =
          new byte
              [Math.max(
                  old.length,
                  Math.min(2 * kept, MAX_BYTES + MAX_KEPT_BYTES) + ValueBuffer.PADDING)];
    }
    System.arraycopy(old, from, buffer, 0, kept);
    bufferOffset += from;
    next -= from;
    filled = kept;
  }
}
