package io.featuregen.spark.format.csv;

import io.featuregen.spark.format.text.LineReader;
import io.featuregen.spark.option.Quoting;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.hadoop.conf.Configuration;

/**
 * The result of one pass over a whole CSV file with one style of quoting: how well the style fits,
 * and where records start.
 */
final class CsvSurvey implements Serializable {
  private static final long serialVersionUID = 1L;

  final Quoting quoting;

  /** The boundaries of the file's ranges, each moved on to the start of a record. */
  final long[] boundaries;

  private long badRecords;
  private boolean oddlyQuoted;
  private boolean hasEscapedQuote;

  private CsvSurvey(CsvDialect dialect, Quoting quoting, long[] planned, Configuration conf)
      throws IOException {
    this.quoting = quoting;
    boundaries = planned.clone();
    oddlyQuoted = quoting == Quoting.NONE;
    CsvRecord record = dialect.newRecord(quoting, Long.MAX_VALUE);
    int last = boundaries.length - 1;
    int next = 1;
    try (LineReader lines = dialect.dataLines(0, Long.MAX_VALUE, conf)) {
      while (lines.next()) {
        while (next < last && boundaries[next] <= lines.offset()) {
          boundaries[next++] = lines.offset();
        }
        hasEscapedQuote |= hasEscapedQuote(lines);
        record.read(lines);
        badRecords +=
            record.misquoted || (record.count != dialect.names.length && !record.isBlank()) ? 1 : 0;
        oddlyQuoted |= record.oddlyQuoted;
      }
    }
    Arrays.fill(boundaries, next, last, boundaries[last]);
  }

  /**
   * Returns the survey of the quoting style that gives the fewest bad records. In a tie, RFC 4180
   * quoting wins; but in a file with tabs, quotes are taken literally unless all of them are quotes
   * that a writer needs.
   */
  static CsvSurvey best(CsvDialect dialect, long[] boundaries, Configuration conf)
      throws IOException {
    if (dialect.quoting != null) {
      return new CsvSurvey(dialect, dialect.quoting, boundaries, conf);
    }
    CsvSurvey standard = new CsvSurvey(dialect, Quoting.DOUBLE, boundaries, conf);
    boolean seldomQuoted = CsvDialect.isSeldomQuoted(dialect.separator);
    CsvSurvey best =
        seldomQuoted
            ? new CsvSurvey(dialect, Quoting.NONE, boundaries, conf).orBetter(standard)
            : standard;
    if (standard.hasEscapedQuote && (seldomQuoted || standard.badRecords > 0)) {
      return best.orBetter(new CsvSurvey(dialect, Quoting.BACKSLASH, boundaries, conf));
    }
    return best;
  }

  /** Whether each line of a range is a record, whatever the rest of the file holds. */
  static boolean isPlain(CsvDialect dialect, long start, long end, Configuration conf)
      throws IOException {
    CsvRecord record =
        dialect.newRecord(dialect.quoting == null ? Quoting.DOUBLE : dialect.quoting, 0);
    try (LineReader lines = dialect.dataLines(start, end, conf)) {
      while (lines.nextInRange()) {
        if (isInDoubt(dialect, lines)) {
          return false;
        }
        if (CsvRecord.hasQuote(lines)) {
          record.read(lines);
          if (record.misquoted) {
            return false;
          }
        }
      }
    }
    return true;
  }

  private static boolean isInDoubt(CsvDialect dialect, LineReader lines) {
    return dialect.quoting == null
        && (CsvDialect.isSeldomQuoted(dialect.separator)
            ? CsvRecord.hasQuote(lines)
            : hasEscapedQuote(lines));
  }

  private static boolean hasEscapedQuote(LineReader lines) {
    byte[] line = lines.line();
    int end = CsvRecord.hasQuote(lines) ? lines.end() : 0;
    for (int at = lines.start() + 1; at < end; at++) {
      if (line[at] == '"' && line[at - 1] == '\\') {
        return true;
      }
    }
    return false;
  }

  private CsvSurvey orBetter(CsvSurvey other) {
    return other.badRecords < badRecords
            || (other.badRecords == badRecords && oddlyQuoted && !other.oddlyQuoted)
        ? other
        : this;
  }
}
