package io.featuregen.spark.parquet;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.Field;
import io.featuregen.core.column.FieldType;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.Values;
import java.io.IOException;
import java.util.Arrays;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageWriter;
import org.apache.parquet.column.statistics.Statistics;

/**
 * Writes one Parquet column of one row group: a feature's values, or the weights of its ids. The
 * levels are those of Spark's standard layout, in which every list and element is optional.
 */
final class LeafWriter {
  /** The name that version 1 pages use, as Spark writes them. */
  @SuppressWarnings("deprecation")
  private static final Encoding DICTIONARY = Encoding.PLAIN_DICTIONARY;

  private final ColumnDescriptor descriptor;
  private final PageWriter pages;
  private final PageBytes page;
  private final boolean weights;
  private final int pageLimit;
  private final int maxDefinition;
  private final int maxRepetition;
  private final int emptyDefinition;
  private final PageValues values;
  private final DictionaryChoice dictionary;

  private int[] definitions = new int[64];
  private int[] repetitions = new int[64];
  private int entries;
  private int rows;

  LeafWriter(
      FieldType type,
      ColumnDescriptor descriptor,
      PageWriter pages,
      PageBytes page,
      int pageLimit) {
    this.descriptor = descriptor;
    this.pages = pages;
    this.page = page;
    this.pageLimit = pageLimit;
    String[] path = descriptor.getPath();
    weights = type.isMap() && path[path.length - 1].equals("value");
    maxDefinition = descriptor.getMaxDefinitionLevel();
    maxRepetition = descriptor.getMaxRepetitionLevel();
    emptyDefinition = (type.isStepped() ? 2 : 0) + (type.isSingle() ? 0 : 1);
    ValueType valueType = weights ? type.pairedType() : type.valueType();
    values = valueType == ValueType.STRING ? new TextValues() : new NumberValues(valueType);
    dictionary = new DictionaryChoice(values);
  }

  void write(Field field, int rowCount) throws IOException {
    Column column = field.column();
    Values source = weights ? column.paired() : column.values();
    if (source.footprint() > pageLimit) {
      flushIfFull(pageLimit / 2);
    }
    if (column.isOneToOne() && (field.type().isSingle() || !field.type().isStepped())) {
      writeRegular(field, source, rowCount);
    } else {
      writeAny(field, source, rowCount);
    }
    rows += rowCount;
    flushIfFull(pageLimit);
  }

  /** The memory that the column chunk holds so far. */
  long bufferedBytes() {
    return pages.getMemSize() + values.plainBytes() + 4L * values.dictionaryBytes();
  }

  void finish() throws IOException {
    if (rows > 0) {
      boolean onlyPage = dictionary.usedEntries() == 0;
      flush(onlyPage);
    }
    if (dictionary.usedEntries() > 0) {
      page.reset();
      values.putDictionary(page, dictionary.usedEntries());
      pages.writeDictionaryPage(
          new DictionaryPage(
              BytesInput.copy(page.content()), dictionary.usedEntries(), DICTIONARY));
    }
  }

  /** The common case, in which each row or step has one value. */
  private void writeRegular(Field field, Values source, int rowCount) {
    if (maxRepetition == 0) {
      addLevels(0, maxDefinition, rowCount);
    } else {
      for (int row = 0; row < rowCount; row++) {
        int count = field.endUnit(row) - field.firstUnit(row);
        addLevels(0, count == 0 ? 1 : maxDefinition, Math.max(1, count));
      }
    }
    values.add(source, 0, field.endUnit(rowCount - 1));
  }

  private void writeAny(Field field, Values source, int rowCount) {
    Column column = field.column();
    // Adjacent values are copied together.
    int from = 0;
    int to = 0;
    for (int row = 0; row < rowCount; row++) {
      int first = field.firstUnit(row);
      int end = field.endUnit(row);
      if (first == end) {
        addLevels(0, 1, 1);
      }
      for (int unit = first; unit < end; unit++) {
        int count = column.count(unit);
        addLevels(
            unit == first ? 0 : 1,
            count == 0 ? emptyDefinition : maxDefinition,
            Math.max(1, count));
        if (column.start(unit) != to) {
          values.add(source, from, to);
          from = column.start(unit);
        }
        to = column.end(unit);
      }
    }
    values.add(source, from, to);
  }

  private void addLevels(int firstRepetition, int definition, int count) {
    int end = entries + count;
    if (end > definitions.length) {
      definitions = Arrays.copyOf(definitions, Math.max(end, entries + entries / 2));
      repetitions =
          maxRepetition == 0 ? repetitions : Arrays.copyOf(repetitions, definitions.length);
    }
    Arrays.fill(definitions, entries, end, definition);
    if (maxRepetition > 0) {
      repetitions[entries] = firstRepetition;
      Arrays.fill(repetitions, entries + 1, end, maxRepetition);
    }
    entries = end;
  }

  private void flushIfFull(int limit) throws IOException {
    if (values.plainBytes() >= limit
        || entries >= limit / Integer.BYTES
        || rows >= ParquetProperties.DEFAULT_PAGE_ROW_COUNT_LIMIT) {
      flush(false);
    }
  }

  private void flush(boolean onlyPage) throws IOException {
    page.reset();
    page.putLevels(repetitions, entries, maxRepetition);
    page.putLevels(definitions, entries, maxDefinition);
    // The levels are encoded, so their array is free to take the ids.
    int[] ids = definitions;
    boolean encoded = dictionary.encode(ids) && (!onlyPage || dictionary.paysOffAlone());
    if (encoded) {
      page.putDictionaryIds(ids, values.count(), values.dictionarySize());
    } else {
      values.putPlain(page);
    }
    Statistics<?> statistics = Statistics.createStats(descriptor.getPrimitiveType());
    values.updateStatistics(statistics);
    statistics.incrementNumNulls((long) entries - values.count());
    pages.writePage(
        page.content(),
        entries,
        rows,
        statistics,
        Encoding.RLE,
        Encoding.RLE,
        encoded ? DICTIONARY : Encoding.PLAIN);
    values.clearPage();
    entries = 0;
    rows = 0;
  }
}
