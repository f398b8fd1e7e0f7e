package io.featuregen.spark.text;

import java.io.Serializable;
import java.util.List;

/** How one CSV file is laid out. */
final class CsvDialect implements Serializable {
  private static final long serialVersionUID = 1L;

  final char separator;
  final boolean quotes;

  /** Whether the file puts a space after each separator, which is then no part of the cell. */
  private final boolean spaced;

  final String[] names;

  /** Where the header starts, or -1. No record up to there is data. */
  final long headerOffset;

  CsvDialect(
      char separator, boolean quotes, boolean spaced, List<String> names, long headerOffset) {
    this.spaced = spaced;
    this.separator = separator;
    this.quotes = quotes;
    this.names = names.toArray(new String[0]);
    this.headerOffset = headerOffset;
  }

  CsvRecord newRecord() {
    return new CsvRecord(separator, quotes, spaced);
  }
}
