package io.featuregen.spark.format.parquet;

import static java.util.Objects.requireNonNull;

import io.featuregen.core.column.LittleEndian;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.column.Values;
import io.featuregen.core.column.VectorType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ValuesType;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.jspecify.annotations.Nullable;

/**
 * Reads one column chunk. Levels are decoded a window at a time; the caller walks through them, and
 * then takes the values that it has counted.
 */
final class LeafReader {
  static final int WINDOW = 256;

  final int maxDefinition;

  // The window. Entries from `at` up to `end` are not yet taken, and all lie in one page.
  final int[] repetitions;
  final int[] definitions = new int[WINDOW];
  int at;
  int end;

  private final ColumnDescriptor descriptor;
  private final ValueType type;
  private final PageStream pages;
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

  /** parquet-java's own decoder, for a page in any other encoding. */
  private @Nullable ValuesReader other;

  /** The values that may be borrowing text from the page. */
  private @Nullable Values borrower;

  LeafReader(ColumnDescriptor descriptor, ValueType type, PageStream pages) {
    this.descriptor = descriptor;
    this.type = type;
    this.pages = pages;
    maxDefinition = descriptor.getMaxDefinitionLevel();
    repetitions = new int[descriptor.getMaxRepetitionLevel() > 0 ? WINDOW : 0];
    plain = new PlainDecoder(descriptor.getPrimitiveType().getPrimitiveTypeName());
  }

  /** Sees to it that the window has entries. False at the end of the chunk. */
  boolean fill() throws IOException {
    if (at < end) {
      return true;
    }
    while (undecoded == 0) {
      if (!pages.hasNext()) {
        return false;
      }
      nextPage();
    }
    at = 0;
    end = Math.min(WINDOW, undecoded);
    undecoded -= end;
    repetitionDecoder.read(repetitions, 0, Math.min(end, repetitions.length));
    definitionDecoder.read(definitions, 0, end);
    return true;
  }

  void requireMore() throws IOException {
    if (!fill()) {
      throw endsEarly();
    }
  }

  /**
   * The dictionary of the window's page, if it has one that is worth computing as a whole. Its last
   * row is empty, and stands for null.
   */
  @Nullable ValueVector usefulDictionary() {
    return inDictionaryPage && dictionary != null && 2L * (dictionary.rows() - 1) <= pages.entries()
        ? dictionary
        : null;
  }

  /** The next ids of a dictionary page, valid until the next call. */
  int[] takeIds(int count) throws IOException {
    idDecoder.read(ids, 0, count);
    int last = requireNonNull(dictionary).rows() - 2;
    int outside = 0;
    for (int i = 0; i < count; i++) {
      outside |= ids[i] | (last - ids[i]);
    }
    if (outside < 0) {
      throw new IOException("a page is damaged: it has an id that its dictionary lacks");
    }
    return ids;
  }

  /** Adds the next values of the window's page. */
  void takeValues(int count, Values into) throws IOException {
    borrower = into;
    if (count == 0) {
      return;
    }
    if (inDictionaryPage) {
      Values entries = requireNonNull(dictionary, "a dictionary page is missing").column().values();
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
   * Adds the next values that are not null, in whichever rows they are. This goes without the
   * window.
   */
  void readValues(int count, Values into) throws IOException {
    for (int left = count; left > 0; ) {
      while (valuesLeft == 0) {
        if (!pages.hasNext()) {
          throw endsEarly();
        }
        nextPage();
        valuesLeft = definitionDecoder.count(maxDefinition, undecoded);
      }
      int now = Math.min(WINDOW, Math.min(left, valuesLeft));
      takeValues(now, into);
      valuesLeft -= now;
      left -= now;
    }
  }

  private void readOther(ValuesReader reader, Values into) {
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

  private void nextPage() throws IOException {
    if (borrower != null && borrower.bytes() == pages.bytes()) {
      borrower.stopBorrowing();
    }
    PageHeader header = pages.next();
    undecoded = pages.pageEntries();
    if (header.getType() == PageType.DICTIONARY_PAGE) {
      readDictionary(header.getDictionary_page_header().getNum_values());
      return;
    }
    byte[] page = pages.bytes();
    if (header.getType() == PageType.DATA_PAGE) {
      DataPageHeader first = header.getData_page_header();
      int definitionsAt =
          startLevels(
              repetitionDecoder,
              page,
              0,
              descriptor.getMaxRepetitionLevel(),
              first.getRepetition_level_encoding());
      startValues(
          page,
          startLevels(
              definitionDecoder,
              page,
              definitionsAt,
              maxDefinition,
              first.getDefinition_level_encoding()),
          first.getEncoding());
    } else {
      DataPageHeaderV2 second = header.getData_page_header_v2();
      int definitionsAt = second.getRepetition_levels_byte_length();
      int valuesAt = definitionsAt + second.getDefinition_levels_byte_length();
      repetitionDecoder.reset(
          page, 0, definitionsAt, HybridEncoder.widthOf(descriptor.getMaxRepetitionLevel()));
      definitionDecoder.reset(page, definitionsAt, valuesAt, HybridEncoder.widthOf(maxDefinition));
      startValues(page, valuesAt, second.getEncoding());
    }
  }

  /** Starts on the levels of a version 1 page, and returns where they end. */
  private static int startLevels(
      HybridDecoder decoder, byte[] page, int from, int maxLevel, Encoding encoding)
      throws IOException {
    if (maxLevel > 0 && encoding != Encoding.RLE) {
      throw new IOException(
          "its levels are in the outdated encoding " + encoding + "; pass --spark-reader");
    }
    int start = maxLevel == 0 ? from : from + Integer.BYTES;
    int stop = maxLevel == 0 ? from : start + (int) LittleEndian.getLong(page, from);
    decoder.reset(page, start, stop, HybridEncoder.widthOf(maxLevel));
    return stop;
  }

  private void startValues(byte[] page, int from, Encoding encoding) throws IOException {
    inDictionaryPage = encoding == Encoding.PLAIN_DICTIONARY || encoding == Encoding.RLE_DICTIONARY;
    other = null;
    if (inDictionaryPage) {
      // A page of nulls may lack even the width of its ids.
      idDecoder.reset(
          page,
          Math.min(from + 1, pages.size()),
          pages.size(),
          from < pages.size() ? page[from] : 1);
    } else if (encoding == Encoding.PLAIN) {
      plain.reset(page, from, pages.size());
    } else if (from < pages.size()) {
      other =
          new ParquetMetadataConverter()
              .getEncoding(encoding)
              .getValuesReader(descriptor, ValuesType.VALUES);
      other.initFromPage(
          undecoded,
          ByteBufferInputStream.wrap(
              ByteBuffer.wrap(Arrays.copyOfRange(page, from, pages.size()))));
    } else {
      plain.reset(page, from, from);
    }
  }

  private void readDictionary(int entries) throws IOException {
    ValueVector read = ValueVector.unbounded(VectorType.scalar(type));
    plain.reset(pages.takeBytes(), 0, pages.size());
    plain.read(entries, read.column().values());
    read.column().endFlatRows();
    read.column().endRow();
    dictionary = read;
  }

  private static IOException endsEarly() {
    return new IOException("a column is damaged: it ends before its row group");
  }
}
