package io.featuregen.spark.format.parquet;

import io.featuregen.spark.catalyst.ParquetSupport;
import io.featuregen.spark.catalyst.PlainValues;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.MessageType;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;

/**
 * Reads a column of any type cell by cell, through parquet-java's record assembly and Spark's
 * converters.
 */
final class RecordDecoder {
  private final RecordReader<InternalRow> records;
  private final DataType type;

  /** {@code leaves} has the pages of each leaf of the column, in order. */
  RecordDecoder(
      MessageType column, DataType type, List<PageStream> leaves, long rows, ParquetFooter footer) {
    this.type = type;
    PageReadStore pages =
        new PageReadStore() {
          @Override
          public PageReader getPageReader(ColumnDescriptor leaf) {
            return new Pages(leaves.get(column.getColumns().indexOf(leaf)));
          }

          @Override
          public long getRowCount() {
            return rows;
          }
        };
    records =
        new ColumnIOFactory()
            .getColumnIO(column)
            .getRecordReader(pages, ParquetSupport.materializer(column, footer::metadata));
  }

  void skip(long rows) {
    for (long row = 0; row < rows; row++) {
      records.read();
    }
  }

  /** The next cells, in Spark's internal form. */
  @Nullable Object[] read(int rows) {
    return IntStream.range(0, rows)
        .mapToObj(row -> PlainValues.get(records.read().copy(), 0, type))
        .toArray();
  }

  /** Our pages as parquet-java's. */
  private static final class Pages implements PageReader {
    private final ParquetMetadataConverter converter = new ParquetMetadataConverter();
    private final PageStream pages;
    private @Nullable PageHeader waiting;

    Pages(PageStream pages) {
      this.pages = pages;
    }

    @Override
    public @Nullable DictionaryPage readDictionaryPage() {
      PageHeader header = next();
      if (header == null || header.getType() != PageType.DICTIONARY_PAGE) {
        waiting = header;
        return null;
      }
      DictionaryPageHeader dictionary = header.getDictionary_page_header();
      return new DictionaryPage(
          BytesInput.from(pages.takeBytes(), 0, pages.size()),
          dictionary.getNum_values(),
          converter.getEncoding(dictionary.getEncoding()));
    }

    @Override
    public long getTotalValueCount() {
      return pages.entries();
    }

    @Override
    public @Nullable DataPage readPage() {
      PageHeader header = waiting != null ? waiting : next();
      waiting = null;
      if (header == null) {
        return null;
      }
      byte[] bytes = pages.takeBytes();
      if (header.getType() == PageType.DATA_PAGE) {
        DataPageHeader first = header.getData_page_header();
        return new DataPageV1(
            BytesInput.from(bytes, 0, pages.size()),
            first.getNum_values(),
            pages.size(),
            null,
            converter.getEncoding(first.getRepetition_level_encoding()),
            converter.getEncoding(first.getDefinition_level_encoding()),
            converter.getEncoding(first.getEncoding()));
      }
      DataPageHeaderV2 second = header.getData_page_header_v2();
      int definitionsAt = second.getRepetition_levels_byte_length();
      int valuesAt = definitionsAt + second.getDefinition_levels_byte_length();
      return DataPageV2.uncompressed(
          second.getNum_rows(),
          second.getNum_nulls(),
          second.getNum_values(),
          BytesInput.from(bytes, 0, definitionsAt),
          BytesInput.from(bytes, definitionsAt, valuesAt - definitionsAt),
          converter.getEncoding(second.getEncoding()),
          BytesInput.from(bytes, valuesAt, pages.size() - valuesAt),
          null);
    }

    private @Nullable PageHeader next() {
      try {
        return pages.hasNext() ? pages.next() : null;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
