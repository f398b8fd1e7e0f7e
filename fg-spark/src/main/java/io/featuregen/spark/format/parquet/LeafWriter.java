package io.featuregen.spark.format.parquet;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.exec.EncodedVector;
import java.io.IOException;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageWriter;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.schema.PrimitiveType;

/**
 * Writes one Parquet leaf column of one row group: a column's values, or for a map either its ids
 * or their weights. The levels follow Spark's standard layout, in which every list and element is
 * optional.
 */
final class LeafWriter {
  /** How many rows are written between two checks of a dictionary that has not yet paid off. */
  private static final int TRIAL_ROWS = 256;

  private final ColumnDescriptor descriptor;
  private final PageWriter pages;
  private final PageBytes page;
  private final int pageLimit;
  private final boolean weights;
  private final int maxDefinition;
  private final int maxRepetition;
  private final int emptyDefinition;
  private final HybridEncoder repetitions;
  private final HybridEncoder definitions;
  private final ValueEncoder values;
  private final EntryIds entryIds = new EntryIds();
  private int entries;
  private int rows;

  /** Creates the writer of one leaf. {@code page} is a scratch buffer that all columns share. */
  LeafWriter(
      VectorType type,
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
    repetitions = new HybridEncoder(maxRepetition);
    definitions = new HybridEncoder(maxDefinition);
    PrimitiveType.PrimitiveTypeName stored = descriptor.getPrimitiveType().getPrimitiveTypeName();
    values =
        new ValueEncoder(
            stored == PrimitiveType.PrimitiveTypeName.INT32
                    || stored == PrimitiveType.PrimitiveTypeName.FLOAT
                ? Integer.BYTES
                : Long.BYTES,
            pageLimit);
  }

  /** Writes a range of rows, in slices that are no larger than a page, unless a single row is. */
  void write(EncodedVector vector, int from, int to) throws IOException {
    int start = from;
    while (start < to) {
      int last = values.isOnTrial() ? Math.min(to, start + TRIAL_ROWS) : to;
      int end = vector.endOfRowsWithin(start, last, ParquetProperties.DEFAULT_PAGE_SIZE);
      writeSlice(vector, start, end);
      start = end;
    }
  }

  private void writeSlice(EncodedVector vector, int from, int to) throws IOException {
    ValueVector source = vector.entries();
    int[] ids = vector.ids();
    if (maxRepetition == 0 && source.column().emptyRows() == 0) {
      definitions.add(maxDefinition, to - from);
      entries += to - from;
    } else {
      for (int row = from; row < to; row++) {
        addLevels(source, ids == null ? row : ids[row]);
      }
    }
    addValues(vector, from, to);
    rows += to - from;
    if (values.shouldDropDictionary(false)) {
      dropDictionary();
    }
    if (values.pageBytes() >= pageLimit
        || entries >= pageLimit
        || rows >= ParquetProperties.DEFAULT_PAGE_ROW_COUNT_LIMIT) {
      flush();
    }
  }

  /**
   * Switches to plain encoding. If the open page's ids repeat long values, they are first written
   * as a page of their own, since they would expand too much.
   */
  private void dropDictionary() throws IOException {
    if (values.hasManyRepeats()) {
      flush();
    }
    values.dropDictionary();
  }

  /** Returns how many bytes of memory the column chunk holds so far. */
  long bufferedBytes() {
    return pages.getMemSize() + values.bufferedBytes();
  }

  void finish() throws IOException {
    if (rows > 0 && values.shouldDropDictionary(true)) {
      dropDictionary();
    }
    if (rows > 0) {
      flush();
    }
    DictionaryPage dictionary = values.dictionaryPage();
    if (dictionary != null) {
      pages.writeDictionaryPage(dictionary);
    }
  }

  private void addValues(EncodedVector vector, int firstRow, int endRow) {
    ValueVector source = vector.entries();
    ValueBuffer own = weights ? source.column().mapValues() : source.column().values();
    ValueVector.RangeConsumer add = (from, to) -> values.add(own, from, to);
    int[] ids = vector.ids();
    ValueDictionary dictionary = values.dictionary();
    if (ids == null) {
      source.forEachRange(firstRow, endRow, add);
    } else if (dictionary == null) {
      for (int row = firstRow; row < endRow; row++) {
        source.forEachRange(ids[row], ids[row] + 1, add);
      }
    } else {
      entryIds.add(vector, firstRow, endRow, own, dictionary, values);
    }
  }

  private void addLevels(ValueVector source, int row) {
    ColumnBuffer column = source.column();
    int first = source.firstElement(row);
    int end = source.endElement(row);
    if (first == end) {
      addList(0, 1, 1, 1);
    } else if (column.emptyRows() == 0 && column.longestRow() == 1) {
      addList(0, 1, maxDefinition, end - first);
    } else {
      for (int element = first; element < end; element++) {
        int count = column.count(element);
        addList(
            element == first ? 0 : 1,
            maxRepetition,
            count == 0 ? emptyDefinition : maxDefinition,
            Math.max(1, count));
      }
    }
  }

  /**
   * Adds the levels of {@code count} entries, which differ only in the repetition level of the
   * first entry.
   */
  private void addList(int firstRepetition, int repetition, int definition, int count) {
    if (maxRepetition > 0) {
      repetitions.add(firstRepetition, 1);
      repetitions.add(repetition, count - 1);
    }
    definitions.add(definition, count);
    entries += count;
  }

  private void flush() throws IOException {
    page.reset();
    repetitions.moveTo(page);
    definitions.moveTo(page);
    Statistics<?> statistics = Statistics.createStats(descriptor.getPrimitiveType());
    statistics.incrementNumNulls((long) entries - values.count());
    Encoding encoding = values.moveTo(page, statistics);
    pages.writePage(
        page.content(), entries, rows, statistics, Encoding.RLE, Encoding.RLE, encoding);
    entries = 0;
    rows = 0;
  }
}
