package io.featuregen.spark.text;

import static java.util.Collections.emptyList;

import io.featuregen.core.error.FgException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Parses one record of RFC 4180 at a time. A quote is special only at the start of a cell. */
final class CsvRecord {
  private final char separator;
  private final boolean quotes;
  private final boolean spaced;
  private final StringBuilder quoted = new StringBuilder();
  private final StringBuilder raw = new StringBuilder();
  private final List<CsvLine> parts = new ArrayList<>();
  private boolean inQuotes;
  private boolean misquoted;

  /** An empty cell without quotes is null. */
  final List<@Nullable String> cells = new ArrayList<>();

  /** What is wrong with the record, completing a sentence that starts with its place. */
  @Nullable String fault;

  Supplier<String> place = () -> "";
  long offset;

  CsvRecord(char separator, boolean quotes, boolean spaced) {
    this.spaced = spaced;
    this.separator = separator;
    this.quotes = quotes;
  }

  /** Reads the record that starts at the current line. */
  void read(Lines lines) throws IOException {
    offset = lines.offset;
    start(new CsvLine(lines));
    while (inQuotes && raw.length() < Lines.MAX_BYTES && lines.next()) {
      feed(new CsvLine(lines));
    }
    end();
  }

  /** Reads a line as a whole record. */
  void readAlone(CsvLine line) {
    start(line);
    end();
  }

  /** If a stray quote has joined several lines into this record, those lines; else none. */
  List<CsvLine> joinedByMistake() {
    return misquoted && parts.size() > 1 ? new ArrayList<>(parts) : emptyList();
  }

  /** Whether a record is open after the current line, given whether one was open before it. */
  boolean staysOpen(Lines lines, boolean open) {
    if (!quotes || lines.text.indexOf('"') < 0) {
      return open;
    }
    begin(open);
    feed(new CsvLine(lines));
    return inQuotes;
  }

  /** The record as it was written, without its last line break. */
  String raw() {
    return raw.toString().replaceFirst("\r?\n?\\z", "");
  }

  /** Whether there are several cells, and a space follows each separator. */
  boolean isSpaced() {
    return cells.size() > 1
        && cells.stream().skip(1).allMatch(cell -> cell != null && cell.startsWith(" "));
  }

  boolean isBlank() {
    for (String cell : cells) {
      if (cell != null && !cell.trim().isEmpty()) {
        return false;
      }
    }
    return fault == null;
  }

  private void start(CsvLine line) {
    begin(false);
    place = line.place;
    feed(line);
  }

  private void end() {
    if (inQuotes) {
      misquote("opens a quote that is never closed");
      if (raw.length() >= Lines.MAX_BYTES) {
        throw new FgException(place.get() + " " + fault + ".");
      }
    }
  }

  private void misquote(String how) {
    misquoted = true;
    fault = how + "; if quotes mean nothing in this file, pass --no-quotes";
  }

  private void begin(boolean open) {
    parts.clear();
    misquoted = false;
    cells.clear();
    quoted.setLength(0);
    raw.setLength(0);
    fault = null;
    inQuotes = open;
  }

  private void feed(CsvLine part) {
    String line = part.text;
    parts.add(part);
    raw.append(line).append(part.ending);
    if (part.fault != null) {
      fault = part.fault;
    }
    for (int at = 0; at <= line.length(); at++) {
      if (spaced && at > 0 && line.startsWith(" ", at)) {
        at++;
      }
      if (inQuotes) {
        at = continueQuoted(line, at, -1);
      } else if (quotes && line.startsWith("\"", at)) {
        inQuotes = true;
        at = continueQuoted(line, at + 1, at);
      } else {
        int end = cellEnd(line, at);
        cells.add(end == at ? null : line.substring(at, end));
        at = end;
      }
    }
    if (inQuotes) {
      quoted.append(part.ending);
    }
  }

  /**
   * Returns where the cell ends in this line. {@code opening} is -1 if it began in an earlier one.
   */
  private int continueQuoted(String line, int from, int opening) {
    int at = from;
    int quote = line.indexOf('"', at);
    for (; quote >= 0 && line.startsWith("\"\"", quote); quote = line.indexOf('"', at)) {
      quoted.append(line, at, quote + 1);
      at = quote + 2;
    }
    quoted.append(line, at, quote < 0 ? line.length() : quote);
    if (quote < 0) {
      return line.length();
    }
    int end = cellEnd(line, quote + 1);
    if (line.substring(quote + 1, end).trim().isEmpty()) {
      cells.add(quoted.toString());
    } else if (separator == '\t' && opening >= 0) {
      // Files with tabs are rarely quoted at all: this is a text that starts with a quotation.
      cells.add(line.substring(opening, end));
    } else {
      misquote("has text after a closing quote, though a quote within a cell is written twice");
    }
    quoted.setLength(0);
    inQuotes = false;
    return end;
  }

  private int cellEnd(String line, int from) {
    int found = line.indexOf(separator, from);
    return found < 0 ? line.length() : found;
  }
}
