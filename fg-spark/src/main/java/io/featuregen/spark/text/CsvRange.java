package io.featuregen.spark.text;

import static java.util.Arrays.asList;

import io.featuregen.spark.job.Pull;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/** A range of a CSV file. A record belongs to the range in which it starts. */
final class CsvRange implements TextRange {
  private static final long serialVersionUID = 1L;

  private final TextFile file;
  private final CsvDialect dialect;
  private final int[] places;

  /** Whether its first line continues a record of the range before. */
  boolean startsOpen;

  CsvRange(TextFile file, CsvDialect dialect, int[] places) {
    this.file = file;
    this.dialect = dialect;
    this.places = places;
  }

  @Override
  public TextFile file() {
    return file;
  }

  boolean continuesFile() {
    return file.start > 0;
  }

  /** Whether a record is open at the end: if none was at the start, and if one was. */
  boolean[] endsOpen(Configuration conf) throws IOException {
    CsvRecord record = dialect.newRecord();
    boolean[] open = {false, true};
    try (Lines lines = file.lines(conf)) {
      while (lines.nextInRange()) {
        open[0] = record.staysOpen(lines, open[0]);
        open[1] = record.staysOpen(lines, open[1]);
      }
    }
    return open;
  }

  @Override
  public Iterator<InternalRow> rows(Lines lines, RowBuilder builder) throws IOException {
    CsvRecord record = dialect.newRecord();
    for (boolean open = startsOpen; open && lines.nextInRange(); ) {
      open = record.staysOpen(lines, true);
    }
    return new Pull<InternalRow>() {
      /** Lines that a stray quote had joined. Each is a row, good or bad, and counts as one. */
      private final Deque<CsvLine> loose = new ArrayDeque<>();

      @Override
      protected @Nullable InternalRow pull() throws IOException {
        while (!loose.isEmpty() || lines.nextInRange()) {
          if (loose.isEmpty()) {
            record.read(lines);
            loose.addAll(record.joinedByMistake());
          }
          if (!loose.isEmpty()) {
            record.readAlone(loose.remove());
          }
          if (record.offset > dialect.headerOffset && !record.isBlank()) {
            return toRow(record, builder);
          }
        }
        return null;
      }
    };
  }

  private InternalRow toRow(CsvRecord record, RowBuilder builder) {
    String fault = record.fault;
    if (fault == null && record.cells.size() != places.length) {
      fault =
          "has " + record.cells.size() + " cell(s), but there are " + places.length + " columns";
    } else if (places.length > 1 && record.cells.equals(asList(dialect.names))) {
      fault = "repeats the header";
    }
    builder.begin();
    for (int i = 0; i < places.length && fault == null; i++) {
      fault = places[i] < 0 ? null : builder.set(places[i], record.cells.get(i));
    }
    return fault == null ? builder.row(null) : builder.malformed(record.place, fault, record.raw());
  }
}
