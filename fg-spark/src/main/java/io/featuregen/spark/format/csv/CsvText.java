package io.featuregen.spark.format.csv;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes cells as RFC 4180 does, and so that our reader gives them back as they were. */
final class CsvText {
  private CsvText() {}

  /**
   * Returns the text of a cell, in quotes if it needs them. Null is written as nothing, and an
   * empty string as a pair of quotes.
   */
  static String cell(@Nullable String text, String separator) {
    if (text == null) {
      return "";
    }
    boolean plain =
        !text.trim().isEmpty()
            && !text.equals("\\N")
            && text.charAt(0) != '\uFEFF'
            && text.charAt(0) != ' '
            && text.charAt(text.length() - 1) != ' ';
    for (int i = 0; i < text.length() && plain; i++) {
      char character = text.charAt(i);
      plain =
          separator.indexOf(character) < 0
              && character != '"'
              && character != '\n'
              && character != '\r';
    }
    return plain ? text : quoted(text);
  }

  /**
   * A quick test of whether UTF-8 text may need quotes in a comma-separated file. If it returns
   * false, {@link #cell} would leave the text unchanged.
   */
  static boolean mayNeedQuotes(byte[] text, int from, int to) {
    // Bytes beyond ASCII are negative, and a byte-order mark starts with one.
    boolean odd = from == to || text[from] <= ' ' || text[from] == '\\' || text[to - 1] == ' ';
    for (int at = from; at < to; at++) {
      odd |= text[at] == ',' || text[at] == '"' || text[at] == '\n' || text[at] == '\r';
    }
    return odd;
  }

  static String quoted(String text) {
    return '"' + text.replace("\"", "\"\"") + '"';
  }

  /**
   * Joins cells into a line, with quotes where needed. The cells keep their bytes, even if they are
   * not valid UTF-8.
   */
  static byte[] line(List<byte @Nullable []> cells, String separator) {
    String between = new String(separator.getBytes(UTF_8), ISO_8859_1);
    return cells.stream()
        .map(
            bytes -> {
              String text = bytes == null ? null : new String(bytes, UTF_8);
              String raw = bytes == null ? "" : new String(bytes, ISO_8859_1);
              return text == null || cell(text, separator).equals(text) ? raw : quoted(raw);
            })
        .collect(joining(between))
        .getBytes(ISO_8859_1);
  }
}
