package io.featuregen.spark.format.parquet;

import io.featuregen.core.column.Values;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;

/** The pages of one column chunk, one at a time, in a buffer that is reused. */
final class PageStream {
  private final ChunkSource source;
  private final ColumnMetaData chunk;
  private final byte[] compressed;
  private final ByteArrayInputStream input;
  private PageHeader header = new PageHeader();
  private byte[] bytes = {};
  private int size;
  private long entriesLeft;

  PageStream(ChunkSource source, ColumnMetaData chunk) throws IOException {
    this(source, chunk, source.read(chunk));
  }

  private PageStream(ChunkSource source, ColumnMetaData chunk, byte[] compressed) {
    this.source = source;
    this.chunk = chunk;
    this.compressed = compressed;
    this.input = new ByteArrayInputStream(compressed);
    this.entriesLeft = chunk.getNum_values();
  }

  /** Another stream over the same chunk. */
  PageStream fromStart() {
    return new PageStream(source, chunk, compressed);
  }

  /** The values and nulls of the whole chunk. */
  long entries() {
    return chunk.getNum_values();
  }

  boolean hasNext() {
    return entriesLeft > 0;
  }

  /** Moves to the next dictionary or data page. */
  PageHeader next() throws IOException {
    int start;
    do {
      header = Util.readPageHeader(input);
      start = compressed.length - input.available();
      if (header.getCompressed_page_size() < 0
          || input.skip(header.getCompressed_page_size()) != header.getCompressed_page_size()) {
        throw new IOException("a page is damaged: it reaches beyond its column");
      }
    } while (header.getType() == PageType.INDEX_PAGE);
    verifyChecksum(start);
    decompress(start);
    entriesLeft -= pageEntries();
    if (pageEntries() < 0 || entriesLeft < 0) {
      throw new IOException("a page is damaged: it has more values than its column");
    }
    return header;
  }

  /** The values and nulls of the page; none for a dictionary. */
  int pageEntries() {
    if (header.getType() == PageType.DICTIONARY_PAGE) {
      return 0;
    }
    return header.getType() == PageType.DATA_PAGE
        ? header.getData_page_header().getNum_values()
        : header.getData_page_header_v2().getNum_values();
  }

  /** The page, with {@link Values#PADDING} behind it. */
  byte[] bytes() {
    return bytes;
  }

  int size() {
    return size;
  }

  /** Hands the page over for good. */
  byte[] takeBytes() {
    byte[] taken = bytes;
    bytes = new byte[0];
    return taken;
  }

  private void verifyChecksum(int start) throws IOException {
    if (header.isSetCrc()) {
      CRC32 crc = new CRC32();
      crc.update(compressed, start, header.getCompressed_page_size());
      if ((int) crc.getValue() != header.getCrc()) {
        throw new IOException("a page is damaged: its checksum is wrong");
      }
    }
  }

  /** In version 2, the levels come first and are never compressed. */
  private void decompress(int start) throws IOException {
    size = header.getUncompressed_page_size();
    if (bytes.length < Math.addExact(size, Values.PADDING)) {
      bytes = new byte[size + Values.PADDING];
    }
    DataPageHeaderV2 second =
        header.getType() == PageType.DATA_PAGE_V2 ? header.getData_page_header_v2() : null;
    int levels =
        second == null
            ? 0
            : second.getRepetition_levels_byte_length() + second.getDefinition_levels_byte_length();
    System.arraycopy(compressed, start, bytes, 0, levels);
    source.decompress(
        second == null || second.isIs_compressed()
            ? chunk.getCodec()
            : CompressionCodec.UNCOMPRESSED,
        ByteBuffer.wrap(compressed, start + levels, header.getCompressed_page_size() - levels),
        ByteBuffer.wrap(bytes, levels, size - levels));
  }
}
