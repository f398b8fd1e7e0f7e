package io.featuregen.spark.parquet;

import io.featuregen.core.column.Field;
import io.featuregen.spark.job.Chunk;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.api.RecordConsumer;
import org.jspecify.annotations.Nullable;

/** A row group in memory. Reserves go through Spark's own row writer, into the same page store. */
final class RowGroup {
  /** The open pages of all columns together hold about this much. */
  private static final int OPEN_PAGE_BYTES = 16 << 20;

  private static final int MIN_PAGE_BYTES = 16 << 10;

  private final FileLayout layout;
  private final ColumnChunkPageWriteStore pages;
  private final ColumnWriteStore reserveColumns;
  private final @Nullable RecordConsumer reserveRecords;
  private final List<LeafWriter> leaves = new ArrayList<>();
  private final List<Field> leafFields = new ArrayList<>();
  private long rows;

  @SuppressWarnings("deprecation") // The one constructor that Parquet 1.12 to 1.15 share.
  RowGroup(FileLayout layout, List<Field> features, PageBytes scratch) {
    this.layout = layout;
    pages =
        new ColumnChunkPageWriteStore(
            layout.codecs.getCompressor(layout.codec),
            layout.schema,
            new HeapByteBufferAllocator(),
            ParquetProperties.DEFAULT_COLUMN_INDEX_TRUNCATE_LENGTH,
            true);
    reserveColumns =
        ParquetProperties.builder()
            .withMinRowCountForPageSizeCheck(1)
            .build()
            .newColumnWriteStore(layout.reserveSchema, pages);
    int reserves = layout.reserveSchema.getFieldCount();
    reserveRecords =
        reserves == 0
            ? null
            : new ColumnIOFactory()
                .getColumnIO(layout.reserveSchema)
                .getRecordWriter(reserveColumns);
    if (reserveRecords != null) {
      layout.reserveSupport.prepareForWrite(reserveRecords);
    }
    List<ColumnDescriptor> columns = layout.schema.getColumns();
    int pageLimit =
        Math.max(MIN_PAGE_BYTES, Math.min(layout.pageBytes, OPEN_PAGE_BYTES / columns.size()));
    for (ColumnDescriptor column : columns) {
      int feature = layout.schema.getFieldIndex(column.getPath()[0]) - reserves;
      if (feature >= 0) {
        leafFields.add(features.get(feature));
        leaves.add(
            new LeafWriter(
                features.get(feature).type(),
                column,
                pages.getPageWriter(column),
                scratch,
                Math.min(layout.pageBytes, pageLimit)));
      }
    }
  }

  void write(Chunk chunk) throws IOException {
    for (int row = 0; reserveRecords != null && row < chunk.rows(); row++) {
      layout.reserveSupport.write(chunk.reserves(row));
    }
    for (int i = 0; i < leaves.size(); i++) {
      leaves.get(i).write(leafFields.get(i), chunk.rows());
    }
    rows += chunk.rows();
  }

  long bufferedBytes() {
    long bytes = reserveColumns.getBufferedSize();
    for (LeafWriter leaf : leaves) {
      bytes += leaf.bufferedBytes();
    }
    return bytes;
  }

  void writeTo(ParquetFileWriter file) throws IOException {
    if (reserveRecords != null) {
      reserveRecords.flush();
    }
    reserveColumns.flush();
    for (LeafWriter leaf : leaves) {
      leaf.finish();
    }
    file.startBlock(rows);
    pages.flushToFileWriter(file);
    file.endBlock();
    reserveColumns.close();
  }
}
