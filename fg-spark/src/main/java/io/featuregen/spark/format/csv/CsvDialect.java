package io.featuregen.spark.format.csv;

import static java.util.Arrays.asList;

import io.featuregen.spark.format.text.LineReader;
import io.featuregen.spark.format.text.TextFile;
import io.featuregen.spark.option.Quoting;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** How one CSV file is laid out. */
final class CsvDialect implements Serializable {
  private static final long serialVersionUID = 1L;

  final TextFile file;
  final String separator;

  /** The style of quoting, or null if only a scan of the whole file can tell. */
  final @Nullable Quoting quoting;

  private final boolean spaced;
  String[] names;

  /** The header as it is written; empty if there is none. */
  byte[] header;

  /** The byte offset at which the rows start, after any header. */
  final long dataOffset;

  /** The names of the id columns whose sampled cells all look like 4711.0. */
  final String[] floatIds;

  CsvDialect(TextFile file, CsvSample sample, List<String> names, List<String> floatIds) {
    this.file = file;
    this.separator = sample.separator;
    this.quoting = sample.knownQuoting();
    this.spaced = sample.isSpaced();
    this.names = names.toArray(new String[0]);
    this.header = sample.headerLine();
    this.dataOffset = sample.dataOffset();
    this.floatIds = floatIds.toArray(new String[0]);
  }

  /**
   * Whether the writers of files with this separator seldom quote a cell, so that a quote is more
   * likely part of the text.
   */
  static boolean isSeldomQuoted(String separator) {
    return separator.equals("\t") || separator.length() > 1;
  }

  /**
   * Lets files with equal headers share one copy of the header, so that thousands of wide files fit
   * in the driver's memory.
   */
  void shareHeader(Map<List<String>, CsvDialect> firstByNames) {
    CsvDialect first = firstByNames.computeIfAbsent(asList(names), absent -> this);
    names = first.names;
    header = Arrays.equals(header, first.header) ? first.header : header;
  }

  CsvRecord newRecord(Quoting style, long maxSpan) {
    return new CsvRecord(separator, style, spaced, maxSpan);
  }

  /** The lines of a range that come after the header. */
  LineReader dataLines(long start, long end, Configuration conf) throws IOException {
    LineReader lines = file.lines(start, end, conf);
    boolean more = true;
    while (more && lines.position() < dataOffset) {
      more = lines.next();
    }
    return lines;
  }
}
