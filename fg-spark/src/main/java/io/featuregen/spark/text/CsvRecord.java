package io.featuregen.spark.text;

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
  private boolean inQuotes;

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
    begin(false);
    offset = lines.offset;
    place = lines.place();
    feed(lines);
    while (inQuotes && raw.length() < Lines.MAX_BYTES && lines.next()) {
      feed(lines);
    }
    if (inQuotes) {
      fault =
          "opens a quote that is never closed; if quotes mean nothing in this file, pass"
              + " --no-quotes";
      if (raw.length() >= Lines.MAX_BYTES) {
        throw new FgException(place.get() + " " + fault + ".");
      }
    }
  }

  /** Whether a record is open after the current line, given whether one was open before it. */
  boolean staysOpen(Lines lines, boolean open) {
    if (!quotes || lines.text.indexOf('"') < 0) {
      return open;
    }
    begin(open);
    feed(lines);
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

  private void begin(boolean open) {
    cells.clear();
    quoted.setLength(0);
    raw.setLength(0);
    fault = null;
    inQuotes = open;
  }

  private void feed(Lines lines) {
    String line = lines.text;
    raw.append(line).append(lines.ending);
    if (lines.garbled) {
      fault = lines.garbledReason();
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
      quoted.append(lines.ending);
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
      fault = "has text after a closing quote; a quote within a cell is written twice";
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
