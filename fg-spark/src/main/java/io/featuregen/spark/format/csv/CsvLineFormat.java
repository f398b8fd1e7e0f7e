package io.featuregen.spark.format.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.text.Bytes;
import io.featuregen.core.text.Delimiter;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.format.text.LineBuffer;
import io.featuregen.spark.format.text.LineFormat;
import io.featuregen.spark.format.text.TextValues;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** Writes each row as one CSV record. */
final class CsvLineFormat implements LineFormat {
  private static final byte[] BETWEEN_VALUES = {(byte) Delimiter.BETWEEN_VALUES};
  private static final byte[] BEFORE_WEIGHT = {':'};

  private final StructField[] fields;
  private final TextValues[] texts;
  private final byte[][] stepDelimiters;
  private final Set<String> names;

  /** Where each cell of the current line starts in the buffer. */
  private final int[] starts;

  /**
   * Creates the format. {@code stepDelimiters} has, for each column, the delimiter between the
   * steps of a sequence; it is empty for other columns.
   */
  CsvLineFormat(StructField[] fields, TextValues[] texts, String[] stepDelimiters) {
    this.fields = fields;
    this.texts = texts;
    this.stepDelimiters =
        Stream.of(stepDelimiters).map(text -> text.getBytes(UTF_8)).toArray(byte[][]::new);
    names = Stream.of(fields).map(field -> CsvText.cell(field.name(), ",")).collect(toSet());
    starts = new int[fields.length + 1];
  }

  @Override
  public void startCell(int column, LineBuffer line) {
    starts[column] = column > 0 ? line.append(',').size() : line.size();
  }

  @Override
  public void reserve(int column, @Nullable Object value, LineBuffer line) {
    line.append(
        value == null
            ? ""
            : CsvText.cell(texts[column].cell(value, fields[column].dataType()), ","));
  }

  @Override
  public void feature(int column, ValueVector entries, int entry, LineBuffer line) {
    VectorType type = entries.type();
    if (type.isScalar() && entries.column().isEmpty(entry)) {
      return;
    }
    int start = line.size();
    byte[] delimiter = stepDelimiters[column];
    for (int element = entries.firstElement(entry);
        element < entries.endElement(entry);
        element++) {
      if (element > entries.firstElement(entry)) {
        line.append(delimiter, 0, delimiter.length);
      }
      int step = line.size();
      step(column, entries, element, line);
      refuse(column, delimiter, step, line);
    }
    if (CsvText.mayNeedQuotes(line.bytes(), start, line.size())) {
      line.append(CsvText.cell(line.removeFrom(start), ","));
    }
  }

  /** Adds quotes to a row that would otherwise be read back as a header or skipped as blank. */
  @Override
  public boolean endLine(int start, LineBuffer line) {
    starts[fields.length] = line.size() + 1;
    if (line.size() - start == fields.length - 1) {
      String commas = line.removeFrom(start);
      line.append(CsvText.quoted("")).append(commas);
      return true;
    }
    if (!IntStream.range(0, fields.length).allMatch(column -> names.contains(cell(column, line)))) {
      return false;
    }
    String quoted =
        IntStream.range(0, fields.length)
            .mapToObj(column -> cell(column, line))
            .map(cell -> cell.startsWith("\"") ? cell : CsvText.quoted(cell))
            .collect(joining(","));
    line.removeFrom(start);
    line.append(quoted);
    return true;
  }

  private String cell(int column, LineBuffer line) {
    return new String(line.bytes(), starts[column], starts[column + 1] - 1 - starts[column], UTF_8);
  }

  /** Writes a single value, a list or a map. */
  private void step(int column, ValueVector entries, int element, LineBuffer line) {
    ColumnBuffer cells = entries.column();
    for (int i = cells.start(element); i < cells.end(element); i++) {
      int start =
          i > cells.start(element) ? line.append(Delimiter.BETWEEN_VALUES).size() : line.size();
      texts[column].requireText(cells.values(), i);
      line.append(cells.values(), i);
      if (!entries.type().isSingle()) {
        refuse(column, BETWEEN_VALUES, start, line);
      }
      if (entries.type().isMap()) {
        refuse(column, BEFORE_WEIGHT, start, line);
        line.append(':').append(cells.mapValues(), i);
      }
    }
  }

  /**
   * Throws if the text from {@code start} to the end of the line contains the delimiter. An empty
   * delimiter never matches.
   */
  private void refuse(int column, byte[] delimiter, int start, LineBuffer line) {
    byte[] bytes = line.bytes();
    for (int at = start; delimiter.length > 0 && at <= line.size() - delimiter.length; at++) {
      if (bytes[at] == delimiter[0] && Bytes.equal(bytes, at, delimiter, 0, delimiter.length)) {
        throw texts[column].unwritable(
            line.removeFrom(start),
            "it holds "
                + Messages.quote(new String(delimiter, UTF_8))
                + ", at which its CSV cell is split");
      }
    }
  }
}
