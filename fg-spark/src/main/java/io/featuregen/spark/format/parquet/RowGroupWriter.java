package io.featuregen.spark.format.parquet;

import static java.util.Objects.requireNonNull;

import io.featuregen.core.exec.EncodedVector;
import io.featuregen.spark.catalyst.Datasets;
import io.featuregen.spark.exec.OutputBatch;
import io.featuregen.spark.exec.ReserveVector;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/**
 * Builds one row group in memory. Reserved columns of unusual types go through Spark's row writer,
 * which shares the page store with our column writers.
 */
final class RowGroupWriter {
  /** About how many bytes the open pages of all columns hold together. */
  private static final int OPEN_PAGE_BYTES = 32 << 20;

  private static final int MIN_PAGE_BYTES = 16 << 10;

  /**
   * The most rows between two checks of a page's size. After small rows, parquet-java would by
   * default not check again for thousands of rows.
   */
  private static final int ROWS_PER_PAGE_CHECK = 16;

  private final FileLayout layout;
  private final ColumnChunkPageWriteStore pages;
  private final ColumnWriteStore reserveColumns;
  private final @Nullable RecordConsumer reserveRecords;
  private final List<LeafWriter> leaves = new ArrayList<>();

  /** For each of {@link #leaves}, the index of its column in the output. */
  private final List<Integer> leafColumns = new ArrayList<>();

  private final Map<Integer, ReserveVector> reserves = new HashMap<>();
  private long rows;

  @SuppressWarnings("deprecation") // The one constructor that Parquet 1.12 to 1.16 share.
  RowGroupWriter(FileLayout layout, List<EncodedVector> features, PageBytes scratch) {
    this.layout = layout;
    pages =
        new ColumnChunkPageWriteStore(
            layout.compressor(),
            layout.schema,
            new HeapByteBufferAllocator(),
            ParquetProperties.DEFAULT_COLUMN_INDEX_TRUNCATE_LENGTH,
            true);
    reserveColumns =
        ParquetProperties.builder()
            .withMinRowCountForPageSizeCheck(1)
            .withMaxRowCountForPageSizeCheck(ROWS_PER_PAGE_CHECK)
            .build()
            .newColumnWriteStore(layout.reserveSchema, pages);
    reserveRecords =
        layout.rowReserves.length == 0
            ? null
            : new ColumnIOFactory()
                .getColumnIO(layout.reserveSchema)
                .getRecordWriter(reserveColumns);
    if (reserveRecords != null) {
      layout.reserveSupport.prepareForWrite(reserveRecords);
    }
    List<ColumnDescriptor> columns = layout.schema.getColumns();
    int pageLimit =
        Math.min(layout.pageBytes, Math.max(MIN_PAGE_BYTES, OPEN_PAGE_BYTES / columns.size()));
    for (ColumnDescriptor leaf : columns) {
      int column = layout.schema.getFieldIndex(leaf.getPath()[0]);
      if (layout.isCodedByColumn(column)) {
        if (column < layout.reserves) {
          reserves.put(column, new ReserveVector(layout.sparkSchema.fields()[column].dataType()));
        }
        leafColumns.add(column);
        leaves.add(
            new LeafWriter(
                vectorOf(column, features).entries().type(),
                leaf,
                pages.getPageWriter(leaf),
                scratch,
                pageLimit));
      }
    }
  }

  /**
   * Writes rows of a batch from {@code from} on, and returns the index of the first row not
   * written. The engine bounds the size of a batch's features but not of its reserved columns, so
   * large batches are written in parts.
   */
  int write(OutputBatch batch, int from) throws IOException {
    int to = batch.rows();
    for (Map.Entry<Integer, ReserveVector> reserve : reserves.entrySet()) {
      to =
          batch
              .loadReserve(reserve.getKey(), reserve.getValue())
              .endOfRowsWithin(from, to, OPEN_PAGE_BYTES / reserves.size());
    }
    to = layout.rowReserves.length == 0 ? to : writeRowReserves(batch, from, to);
    for (int i = 0; i < leaves.size(); i++) {
      leaves.get(i).write(vectorOf(leafColumns.get(i), batch.features()), from, to);
    }
    rows += to - from;
    return to;
  }

  /**
   * Writes the reserved columns that need Spark's row writer, stopping early if they fill the row
   * group. Returns the index of the first row not written.
   */
  private int writeRowReserves(OutputBatch batch, int from, int to) {
    @Nullable Object[] cells = new Object[layout.rowReserves.length];
    InternalRow record = Datasets.row(cells);
    int row = from;
    do {
      for (int i = 0; i < cells.length; i++) {
        cells[i] = batch.reserve(layout.rowReserves[i], row);
      }
      layout.reserveSupport.write(record);
    } while (++row < to && reserveColumns.getBufferedSize() < layout.rowGroupBytes);
    return row;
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

  private EncodedVector vectorOf(int column, List<EncodedVector> features) {
    return column < layout.reserves
        ? requireNonNull(reserves.get(column)).vector()
        : features.get(column - layout.reserves);
  }
}
