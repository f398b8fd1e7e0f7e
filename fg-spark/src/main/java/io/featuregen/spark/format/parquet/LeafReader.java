package io.featuregen.spark.format.parquet;

import static java.util.Objects.requireNonNull;

import io.featuregen.core.column.LittleEndian;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.column.VectorType;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.ValuesType;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.column.values.ValuesReader;
import org.jspecify.annotations.Nullable;

/**
 * Reads one column chunk. Levels are decoded a window at a time; the caller walks through the
 * levels, counts the values that they define, and then takes that many values.
 */
@SuppressWarnings("ByteBufferBackingArray") // Padded pages wrap a whole array.
final class LeafReader {
  static final int WINDOW = 256;

  final int maxDefinition;

  // The window of decoded levels. Entries from `at` up to `end` are not yet consumed, and all lie
  // in one page.
  final int[] repetitions;
  final int[] definitions = new int[WINDOW];
  int at;
  int end;

  private final ColumnDescriptor descriptor;
  private final ValueType type;
  private final PageReader pages;
  private final HybridDecoder repetitionDecoder = new HybridDecoder();
  private final HybridDecoder definitionDecoder = new HybridDecoder();
  private final HybridDecoder idDecoder = new HybridDecoder();
  private final PlainDecoder plain;
  private final int[] ids = new int[WINDOW];
  private int undecoded;

  /** For {@link #readValues}: how many values of the page are not yet taken. */
  private int valuesLeft;

  private @Nullable ValueVector dictionary;
  private boolean inDictionaryPage;

  /** parquet-java's own decoder, for a page whose encoding is neither plain nor dictionary. */
  private @Nullable ValuesReader other;

  LeafReader(ColumnDescriptor descriptor, ValueType type, PageReader pages) throws IOException {
    this.descriptor = descriptor;
    this.type = type;
    this.pages = pages;
    maxDefinition = descriptor.getMaxDefinitionLevel();
    repetitions = new int[descriptor.getMaxRepetitionLevel() > 0 ? WINDOW : 0];
    plain = new PlainDecoder(descriptor.getPrimitiveType().getPrimitiveTypeName());
    DictionaryPage page = pages.readDictionaryPage();
    if (page != null) {
      readDictionary(page);
    }
  }

  /**
   * Decodes the next window of levels if the current one is used up. Returns false at the end of
   * the column chunk.
   */
  boolean fill() throws IOException {
    if (at < end) {
      return true;
    }
    while (undecoded == 0) {
      if (!nextPage()) {
        return false;
      }
    }
    at = 0;
    end = Math.min(WINDOW, undecoded);
    undecoded -= end;
    repetitionDecoder.read(repetitions, 0, Math.min(end, repetitions.length));
    definitionDecoder.read(definitions, 0, end);
    if (Integer.bitCount(maxDefinition + 1) > 1 && !areAtMost(definitions, end, maxDefinition)) {
      throw new IOException("a page is damaged: it has a level that its column lacks");
    }
    return true;
  }

  void requireMore() throws IOException {
    if (!fill()) {
      throw endsEarly();
    }
  }

  /**
   * Returns the dictionary of the current page if it is small enough for features to be computed on
   * all its entries, and else null. The dictionary's last row is empty, and stands for null.
   */
  @Nullable ValueVector usefulDictionary() {
    return inDictionaryPage
            && dictionary != null
            && 2L * (dictionary.rows() - 1) <= pages.getTotalValueCount()
        ? dictionary
        : null;
  }

  /**
   * Reads the next {@code count} ids of a dictionary-encoded page. The array is valid until the
   * next call.
   */
  int[] takeIds(int count) throws IOException {
    idDecoder.read(ids, 0, count);
    if (!areAtMost(ids, count, requireNonNull(dictionary).rows() - 2)) {
      throw new IOException("a page is damaged: it has an id that its dictionary lacks");
    }
    return ids;
  }

  /** Adds the next {@code count} values of the current page to {@code into}. */
  void takeValues(int count, ValueBuffer into) throws IOException {

    if (count == 0) {
      return;
    }
    if (inDictionaryPage) {
      ValueBuffer entries =
          requireNonNull(dictionary, "a dictionary page is missing").column().values();
      if (into.size() == 0) {
        into.resetToBorrow(entries);
      }
      into.addAll(entries, takeIds(count), 0, count);
    } else if (other == null) {
      plain.read(count, into);
    } else {
      for (int i = 0; i < count; i++) {
        readOther(other, into);
      }
    }
  }

  /**
   * Adds the next {@code count} non-null values to {@code into}, across rows and pages. This
   * bypasses the window of levels.
   */
  void readValues(int count, ValueBuffer into) throws IOException {
    for (int left = count; left > 0; ) {
      while (valuesLeft == 0) {
        if (!nextPage()) {
          throw endsEarly();
        }
        valuesLeft = definitionDecoder.count(maxDefinition, undecoded);
      }
      int now = Math.min(WINDOW, Math.min(left, valuesLeft));
      takeValues(now, into);
      valuesLeft -= now;
      left -= now;
    }
  }

  private void readOther(ValuesReader reader, ValueBuffer into) {
    switch (descriptor.getPrimitiveType().getPrimitiveTypeName()) {
      case BINARY:
        byte[] text = reader.readBytes().getBytes();
        into.addText(text, 0, text.length);
        break;
      case BOOLEAN:
        into.addLong(reader.readBoolean() ? 1 : 0);
        break;
      case INT32:
        into.addLong(reader.readInteger());
        break;
      case INT64:
        into.addLong(reader.readLong());
        break;
      case FLOAT:
        into.addDouble(reader.readFloat());
        break;
      default:
        into.addDouble(reader.readDouble());
    }
  }

  /** Moves to the next page that has entries. Returns false at the end of the column chunk. */
  private boolean nextPage() throws IOException {
    DataPage page;
    do {
      page = pages.readPage();
    } while (page != null && page.getValueCount() == 0);
    if (page == null) {
      return false;
    }
    undecoded = page.getValueCount();
    int maxRepetition = descriptor.getMaxRepetitionLevel();
    if (page instanceof DataPageV1) {
      DataPageV1 first = (DataPageV1) page;
      ByteBuffer bytes = PageCodecs.padded(first.getBytes());
      startLevels(
          repetitionDecoder,
          takeLevels(bytes, maxRepetition, first.getRlEncoding()),
          maxRepetition);
      startLevels(
          definitionDecoder,
          takeLevels(bytes, maxDefinition, first.getDlEncoding()),
          maxDefinition);
      startValues(bytes, first.getValueEncoding());
    } else {
      DataPageV2 second = (DataPageV2) page;
      startLevels(
          repetitionDecoder, PageCodecs.padded(second.getRepetitionLevels()), maxRepetition);
      startLevels(
          definitionDecoder, PageCodecs.padded(second.getDefinitionLevels()), maxDefinition);
      startValues(PageCodecs.padded(second.getData()), second.getDataEncoding());
    }
    return true;
  }

  /** Takes the levels off the front of a version 1 page. */
  private static ByteBuffer takeLevels(ByteBuffer page, int maxLevel, Encoding encoding)
      throws IOException {
    if (maxLevel == 0) {
      return ByteBuffer.wrap(page.array(), 0, 0);
    }
    int length = (int) LittleEndian.getLong(page.array(), page.position());
    if (encoding != Encoding.RLE || length < 0 || length > page.remaining() - Integer.BYTES) {
      throw new IOException("a page is damaged: its levels cannot be read");
    }
    ByteBuffer levels = ByteBuffer.wrap(page.array(), page.position() + Integer.BYTES, length);
    page.position(levels.limit());
    return levels;
  }

  private void startLevels(HybridDecoder decoder, ByteBuffer levels, int maxLevel)
      throws IOException {
    decoder.reset(
        levels.array(),
        levels.position(),
        levels.limit(),
        HybridEncoder.widthOf(maxLevel),
        undecoded);
  }

  private void startValues(ByteBuffer values, Encoding encoding) throws IOException {
    byte[] page = values.array();
    int from = values.position();
    int to = values.limit();
    inDictionaryPage = encoding.usesDictionary();
    other = null;
    if (inDictionaryPage) {
      // A page of nulls may lack even the width of its ids.
      idDecoder.reset(page, Math.min(from + 1, to), to, from < to ? page[from] : 1, undecoded);
    } else if (encoding == Encoding.PLAIN || from == to) {
      plain.reset(page, from, to);
    } else {
      other = encoding.getValuesReader(descriptor, ValuesType.VALUES);
      other.initFromPage(undecoded, ByteBufferInputStream.wrap(values.slice()));
    }
  }

  private void readDictionary(DictionaryPage page) throws IOException {
    if (page.getEncoding() != Encoding.PLAIN && !page.getEncoding().usesDictionary()) {
      throw new IOException("a dictionary is damaged: its encoding is " + page.getEncoding());
    }
    ByteBuffer bytes = PageCodecs.padded(page.getBytes());
    ValueVector read = ValueVector.unbounded(VectorType.scalar(type));
    plain.reset(bytes.array(), bytes.position(), bytes.limit());
    plain.read(page.getDictionarySize(), read.column().values());
    read.column().endFlatRows();
    read.column().endRow();
    dictionary = read;
  }

  /** Whether the first {@code count} numbers all lie between 0 and {@code max}. */
  private static boolean areAtMost(int[] numbers, int count, int max) {
    int outside = 0;
    for (int i = 0; i < count; i++) {
      outside |= numbers[i] | (max - numbers[i]);
    }
    return outside >= 0;
  }

  private static IOException endsEarly() {
    return new IOException("a column is damaged: it ends before its row group");
  }
}
