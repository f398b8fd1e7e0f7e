package io.featuregen.spark.format.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.featuregen.core.column.LittleEndian;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.text.Bytes;
import io.featuregen.core.text.Swar;
import io.featuregen.spark.format.text.LineReader;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.Quoting;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Parses one record at a time into ranges of bytes. A quote is special only at the start of a cell.
 */
final class CsvRecord {
  private static final long QUOTES = Swar.repeat('"');
  private static final String ADVICE =
      "; if quotes mean nothing in this file, pass " + Options.NO_QUOTES;

  private final byte[] separator;
  private final long separators;
  private final boolean seldomQuoted;
  private final Quoting quoting;
  private final boolean spaced;
  private final long maxSpan;

  /** The cells of a record with quotes, without their escapes. */
  private final ValueBuffer unescaped = ValueBuffer.unbounded();

  private final BitSet quoted = new BitSet();
  private boolean open;
  private int written;
  private boolean overflowed;

  // The current record. Its cells are valid until the next line is read.
  byte[] bytes = {};
  int[] starts = new int[16];
  int[] ends = new int[16];
  int count;
  long offset;
  long number;

  /**
   * What is wrong with the record, or null. The text ends a sentence that starts with the record's
   * location.
   */
  @Nullable String error;

  /**
   * Whether the record's quotes are wrong, so that it has no usable cells. Only its first line is
   * then consumed.
   */
  boolean misquoted;

  /**
   * Whether the record has quotes that a CSV writer would not have needed, or spans several lines.
   */
  boolean oddlyQuoted;

  /**
   * Creates a parser for one separator and style of quoting.
   *
   * @param spaced whether a space follows each separator, and is no part of the cell
   * @param maxSpan how far to look for the end of a quoted cell, in bytes
   */
  CsvRecord(String separator, Quoting quoting, boolean spaced, long maxSpan) {
    this.separator = separator.getBytes(UTF_8);
    this.separators = Swar.repeat(separator.charAt(0));
    seldomQuoted = CsvDialect.isSeldomQuoted(separator);
    this.quoting = quoting;
    this.spaced = spaced;
    this.maxSpan = maxSpan;
  }

  /** Whether the current line holds a quote. */
  static boolean hasQuote(LineReader lines) {
    for (int at = lines.start(); at < lines.end(); at += Long.BYTES) {
      long found = Swar.matches(LittleEndian.getLong(lines.line(), at), QUOTES);
      if (found != 0) {
        return at + Swar.firstByte(found) < lines.end();
      }
    }
    return false;
  }

  /** Reads the record that starts at the current line. */
  void read(LineReader lines) throws IOException {
    lines.skipByteOrderMark();
    offset = lines.offset();
    number = lines.number();
    error = lines.encodingError();
    misquoted = false;
    oddlyQuoted = false;
    quoted.clear();
    count = 0;
    if (spaced || separator.length > 1 || (quoting != Quoting.NONE && hasQuote(lines))) {
      readSlowly(lines);
    } else {
      split(lines.line(), lines.start(), lines.end());
    }
  }

  /**
   * Returns the length of a cell, or -1 if the cell is null. A cell is null if it has no quotes and
   * is either empty or equal to {@code nullMark}.
   */
  int lengthUnlessNull(int cell, byte[] nullMark) {
    int length = ends[cell] - starts[cell];
    if (quoted.get(cell)) {
      return length;
    }
    // The first byte is compared before the length, since a branch on the length would often be
    // mispredicted.
    boolean marked =
        nullMark.length > 0
            && bytes[starts[cell]] == nullMark[0]
            && length == nullMark.length
            && Bytes.equal(bytes, starts[cell], nullMark, 0, length);
    return marked ? -1 : length | ((length - 1) >> 31);
  }

  boolean isQuoted(int cell) {
    return quoted.get(cell);
  }

  String text(int cell) {
    return new String(bytes, starts[cell], ends[cell] - starts[cell], UTF_8);
  }

  /** Whether the record holds nothing but separators and whitespace. */
  boolean isBlank() {
    for (int cell = 0; cell < count; cell++) {
      if (Bytes.trimStart(bytes, starts[cell], ends[cell]) < ends[cell]) {
        return false;
      }
    }
    return error == null && quoted.isEmpty();
  }

  /**
   * Splits a line without quotes into cells. A SWAR search builds a bit mask of the separators in
   * 64 bytes at a time.
   */
  private void split(byte[] line, int from, int to) {
    bytes = line;
    int start = from;
    for (int block = from; block < to; block += Long.SIZE) {
      int length = Math.min(Long.SIZE, to - block);
      long marks = 0;
      for (int at = 0; at < length; at += Long.BYTES) {
        marks |=
            Swar.toBits(Swar.matches(LittleEndian.getLong(line, block + at), separators)) << at;
      }
      for (marks &= -1L >>> -length; marks != 0; marks &= marks - 1) {
        int end = block + Long.numberOfTrailingZeros(marks);
        addCell(start, end);
        start = end + 1;
      }
    }
    addCell(start, to);
  }

  private void readSlowly(LineReader lines) throws IOException {
    unescaped.reset(ValueType.STRING);
    written = 0;
    open = false;
    overflowed = false;
    feed(lines);
    if (open) {
      readFurtherLines(lines);
    }
    bytes = unescaped.bytes();
  }

  private void readFurtherLines(LineReader lines) throws IOException {
    lines.mark();
    oddlyQuoted = true;
    while (open && lines.position() - offset < maxSpan) {
      byte[] ending = lines.ending().getBytes(UTF_8);
      if (!lines.next()) {
        break;
      }
      append(ending, 0, ending.length);
      error = error != null ? error : lines.encodingError();
      feed(lines);
    }
    if (open || misquoted) {
      misquote("opens a quote that is never closed");
      lines.rewind();
      lines.skipByteOrderMark();
    } else if (overflowed) {
      throw LineReader.tooLong(lines.location(number, offset) + " opens a quote, and its record");
    }
  }

  private void feed(LineReader lines) {
    byte[] line = lines.line();
    int to = lines.end();
    for (int at = lines.start(); at <= to && !misquoted; at += separator.length) {
      if (open) {
        at = continueQuoted(line, at, to, -1);
        continue;
      }
      at += spaced && count > 0 && at < to && line[at] == ' ' ? 1 : 0;
      if (quoting != Quoting.NONE && at < to && line[at] == '"') {
        open = true;
        at = continueQuoted(line, at + 1, to, at);
      } else {
        at = addLiteral(line, at, cellEnd(line, at, to));
      }
    }
  }

  private int addLiteral(byte[] line, int from, int to) {
    oddlyQuoted |= Bytes.indexOf(line, from, to, '"') < to;
    int start = written;
    append(line, from, to);
    addCell(start, written);
    return to;
  }

  /**
   * Reads on in a quoted cell, and returns where the cell ends in this line. {@code opening} is the
   * position of the opening quote, or -1 if the cell began in an earlier line.
   */
  private int continueQuoted(byte[] line, int from, int to, int opening) {
    int copied = from;
    int at = from;
    for (; at < to && (line[at] != '"' || isEscape(line, at, to)); at++) {
      if (isEscape(line, at, to)) {
        append(line, copied, at);
        copied = ++at;
      }
    }
    append(line, copied, at);
    if (at == to) {
      return to;
    }
    open = false;
    int end = cellEnd(line, at + 1, to);
    if (Bytes.trimStart(line, at + 1, end) < end) {
      return textAfterQuote(line, opening, end);
    }
    oddlyQuoted |= at > from && copied == from && cellEnd(line, from, at) == at;
    quoted.set(count);
    addCell(count == 0 ? 0 : ends[count - 1], written);
    return end;
  }

  private boolean isEscape(byte[] line, int at, int to) {
    if (quoting == Quoting.DOUBLE) {
      return line[at] == '"' && at + 1 < to && line[at + 1] == '"';
    }
    return line[at] == '\\' && at + 1 < to && (line[at + 1] == '"' || line[at + 1] == '\\');
  }

  private int textAfterQuote(byte[] line, int opening, int end) {
    if (seldomQuoted && opening >= 0) {
      // With this separator, the cell is more likely unquoted text that starts with a quotation.
      return addLiteral(line, opening, end);
    }
    misquote("has text after a closing quote, though a quote within a cell is written twice");
    return end;
  }

  private int cellEnd(byte[] line, int from, int to) {
    for (int at = from; at + separator.length <= to; at++) {
      if (line[at] == separator[0] && Bytes.equal(line, at, separator, 0, separator.length)) {
        return at;
      }
    }
    return to;
  }

  /**
   * Appends bytes to the record's unescaped text. Past the size limit nothing is kept, so that a
   * quote which is never closed cannot fill the heap.
   */
  private void append(byte[] source, int from, int to) {
    overflowed |= (long) written + to - from > LineReader.MAX_BYTES;
    if (!overflowed) {
      unescaped.append(source, from, to);
      written += to - from;
    }
  }

  private void addCell(int start, int end) {
    if (count == starts.length) {
      starts = Arrays.copyOf(starts, 2 * count);
      ends = Arrays.copyOf(ends, 2 * count);
    }
    starts[count] = start;
    ends[count++] = end;
  }

  private void misquote(String how) {
    misquoted = true;
    error = how + ADVICE;
  }
}
