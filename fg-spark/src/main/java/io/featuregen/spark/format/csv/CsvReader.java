package io.featuregen.spark.format.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Arrays.asList;
import static java.util.Collections.nCopies;
import static java.util.Collections.singletonList;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Bytes;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.catalyst.ReaderColumn;
import io.featuregen.spark.format.TypeConversion;
import io.featuregen.spark.format.text.LineReader;
import io.featuregen.spark.option.Quoting;
import io.featuregen.spark.task.BatchColumn;
import io.featuregen.spark.task.BatchReader;
import io.featuregen.spark.task.InputBatch;
import io.featuregen.spark.task.MalformedRow;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** Reads a range of a CSV file into columns. Cells that nothing reads are skipped. */
final class CsvReader implements BatchReader {
  private static final int BATCH_BYTES = 4 << 20;
  private static final Pattern DECIMAL_COMMA =
      Pattern.compile("\\s*[-+]?\\d*,\\d+([eE][-+]?\\d+)?\\s*");

  private final CsvDialect dialect;
  private final int[] columnsOfCells;
  private final CsvColumns wanted;
  private final int batchRows;
  private final LineReader lines;
  private final Configuration conf;

  /**
   * The positions within a record of the cells that are parsed. {@link #targets} has the column
   * buffer of each.
   */
  private final int[] parsedCells;

  private final ColumnBuffer[] targets;
  private final CsvCells cells;

  /** The indexes into {@link #parsedCells} of the cells that may have decimal commas. */
  private final int[] withCommas;

  private final Map<Integer, ReaderColumn> texts = new HashMap<>();
  private final Map<Integer, TypeConversion> conversions = new TreeMap<>();
  private final Map<Integer, MalformedRow> malformed = new HashMap<>();
  private final long[] numbers;
  private final long[] offsets;
  private CsvRecord record;
  private boolean knowsQuoting;
  private int skipped;

  /**
   * Creates a reader of a range. If {@code quoting} is null, the range must be the whole file,
   * which is scanned for its style of quoting when the first quote is met.
   */
  CsvReader(
      CsvDialect dialect,
      @Nullable Quoting quoting,
      int[] columnsOfCells,
      CsvColumns wanted,
      int batchRows,
      LineReader lines,
      Configuration conf) {
    this.dialect = dialect;
    this.columnsOfCells = columnsOfCells;
    this.wanted = wanted;
    this.batchRows = Math.min(batchRows, 1 << 16);
    this.lines = lines;
    this.conf = conf;
    knowsQuoting = quoting != null;
    record = dialect.newRecord(quoting == null ? Quoting.NONE : quoting, Long.MAX_VALUE);
    numbers = new long[this.batchRows];
    offsets = new long[this.batchRows];
    parsedCells =
        IntStream.range(0, columnsOfCells.length)
            .filter(cell -> columnsOfCells[cell] >= 0 && wanted.isParsed(columnsOfCells[cell]))
            .toArray();
    cells = new CsvCells(parsedCells, wanted.nullMark);
    withCommas =
        IntStream.range(0, parsedCells.length)
            .filter(i -> wanted.hasDecimalCommas(columnsOfCells[parsedCells[i]]))
            .toArray();
    targets = new ColumnBuffer[parsedCells.length];
    for (int i = 0; i < targets.length; i++) {
      int column = columnsOfCells[parsedCells[i]];
      targets[i] =
          texts
              .computeIfAbsent(column, absent -> new ReaderColumn(DataTypes.StringType))
              .vector()
              .column();
      if (wanted.isTyped(column)) {
        conversions.put(
            column,
            new TypeConversion(DataTypes.StringType, wanted.schema.fields()[column], wanted.zone));
      }
    }
  }

  @Override
  public @Nullable InputBatch next() throws IOException {
    texts.values().forEach(column -> column.vector().reset());
    cells.reset();
    malformed.clear();
    skipped = 0;
    int rows = 0;
    long limit = lines.position() + BATCH_BYTES;
    while (rows < batchRows && (rows == 0 || lines.position() < limit) && nextRecord()) {
      add(rows++);
    }
    return rows == 0 && skipped == 0 ? null : toBatch(rows);
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }

  private boolean nextRecord() throws IOException {
    while (lines.nextInRange()) {
      if (!knowsQuoting && CsvRecord.hasQuote(lines)) {
        record =
            dialect.newRecord(CsvSurvey.best(dialect, new long[2], conf).quoting, Long.MAX_VALUE);
        knowsQuoting = true;
      }
      record.read(lines);
      // Spreadsheets leave rows of separators behind, but in Hive's files they are data.
      if (record.isBlank() && (record.count == 1 || !dialect.separator.equals("\u0001"))) {
        skipped += record.count == columnsOfCells.length ? 1 : 0;
      } else if (!isHeader()) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether the current record repeats the header, as happens in concatenated files. With one
   * column the record could also be a value, so it is marked as an error instead.
   */
  private boolean isHeader() {
    byte[] header = dialect.header;
    if (lines.end() - lines.start() != header.length
        || lines.offset() != record.offset
        || record.misquoted) {
      return false;
    }
    if (!Bytes.equal(lines.line(), lines.start(), header, 0, header.length)) {
      refuseReorderedHeader();
      return false;
    }
    if (record.count == 1) {
      record.error = "may be a repeated header or a value; remove it, or put it in quotes";
    }
    return record.count > 1;
  }

  private void refuseReorderedHeader() {
    List<String> names = asList(dialect.names);
    if (record.count == names.size()
        && record.count > 1
        && !record.isQuoted(0)
        && names.contains(record.text(0).trim())
        && IntStream.range(0, record.count)
            .mapToObj(cell -> record.text(cell).trim())
            .collect(toSet())
            .equals(new HashSet<>(names))) {
      throw new FgException(
          lines.location(record.number, record.offset)
              + " is a header with the columns in another order. Keep such files apart, in one"
              + " folder.");
    }
  }

  private void add(int row) {
    numbers[row] = record.number;
    offsets[row] = record.offset;
    String error =
        record.error == null && record.count != columnsOfCells.length
            ? "has "
                + record.count
                + " cell(s), but there are "
                + columnsOfCells.length
                + " columns"
            : record.error;
    if (error != null) {
      byte[] line = rejectedLine();
      String shown = new String(record.misquoted ? lines.copy() : line, UTF_8);
      malformed.put(
          row,
          new MalformedRow(
              lines.location(record.number, record.offset)
                  + " "
                  + error
                  + ". It reads "
                  + Messages.quote(shown)
                  + ".",
              line));
      cells.addNulls();
      return;
    }
    cells.add(record);
    for (int i : withCommas) {
      if (DECIMAL_COMMA.matcher(record.text(parsedCells[i])).matches()) {
        cells.replaceCommas(i);
      }
    }
  }

  /**
   * Returns the current record as a line for the file of rejected rows, with its cells in the order
   * of that file's header. If the cells cannot be matched to columns, the whole line becomes one
   * cell.
   */
  private byte[] rejectedLine() {
    boolean fits = record.count == columnsOfCells.length;
    int first = columnsOfCells[0] < 0 ? 1 : 0;
    boolean inOrder =
        IntStream.range(first, columnsOfCells.length)
            .allMatch(cell -> columnsOfCells[cell] == cell - first);
    if (record.misquoted || !(fits || inOrder)) {
      return CsvText.line(singletonList(lines.copy()), wanted.separator);
    }
    List<byte @Nullable []> texts = new ArrayList<>(nCopies(record.count - first, null));
    for (int cell = first; cell < record.count; cell++) {
      if (record.lengthUnlessNull(cell, wanted.nullMark) >= 0
          && (!fits || columnsOfCells[cell] >= 0)) {
        texts.set(
            fits ? columnsOfCells[cell] : cell - first,
            Arrays.copyOfRange(record.bytes, record.starts[cell], record.ends[cell]));
      }
    }
    return CsvText.line(texts, wanted.separator);
  }

  private InputBatch toBatch(int rows) {
    for (int i = 0; i < targets.length; i++) {
      cells.copyTo(i, targets[i]);
    }
    Map<Integer, BatchColumn> columns = new HashMap<>(texts);
    conversions.forEach(
        (column, conversion) ->
            columns.put(
                column,
                conversion.apply(
                    requireNonNull(texts.get(column)),
                    rows,
                    (row, error) ->
                        malformed.putIfAbsent(
                            row,
                            new MalformedRow(
                                lines.location(numbers[row], offsets[row]) + " " + error + ".",
                                null)))));
    InputBatch batch =
        new InputBatch(
            rows, Arrays.stream(wanted.selected).mapToObj(columns::get).collect(toList()));
    malformed.forEach(batch::markMalformed);
    batch.setSkippedRows(skipped);
    return batch;
  }
}
