package io.featuregen.spark.format.parquet;

import io.featuregen.core.column.ValueVector;
import io.featuregen.core.exec.DictionaryIds;
import io.featuregen.spark.format.DataFile;
import io.featuregen.spark.task.BatchColumn;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One column of a row group, seen as a column of the current batch. It is decoded on demand, just
 * before its values are used, so a column that only rejected rows need costs nothing until a row is
 * rejected.
 */
final class RowGroupColumn implements BatchColumn {
  private static final int ROWS_PER_SKIP = 1024;

  private final ColumnLayout layout;

  private final ParquetBatchReader reader;
  private final DataFile file;
  private long batchStart;
  private int batchRows;

  // Each position counts the rows of the row group that its decoder has read.
  private @Nullable VectorDecoder decoder;
  private long decoderPosition;
  private @Nullable RecordDecoder records;
  private long recordPosition;
  private @Nullable BatchColumn cells;

  RowGroupColumn(ColumnLayout layout, ParquetBatchReader reader, DataFile file) {
    this.layout = layout;
    this.reader = reader;
    this.file = file;
  }

  void moveTo(long start, int rows) {
    batchStart = start;
    batchRows = rows;
  }

  @Override
  public void load(int from, int to, ValueVector into) {
    if (layout.vector == null) {
      cells().load(from, to, into);
    } else {
      into.viewOfRange(decoded().vector(), from, to);
    }
  }

  @Override
  public @Nullable DictionaryIds dictionary() {
    return layout.scalar == null ? null : decoded().dictionary();
  }

  /**
   * Returns a cell in Spark's internal form. The engine's vectors drop the nulls within a cell, so
   * a nested cell is read with {@link RecordDecoder}.
   */
  @Override
  public @Nullable Object get(int row) {
    return layout.scalar == null ? cells().get(row) : layout.scalar.get(decoded().vector(), row);
  }

  private VectorDecoder decoded() {
    try {
      if (decoder == null) {
        decoder = reader.newDecoder(layout);
      }
      while (decoderPosition <= batchStart) {
        int rows =
            decoderPosition == batchStart
                ? batchRows
                : (int) Math.min(ROWS_PER_SKIP, batchStart - decoderPosition);
        decoder.decode(rows);
        decoderPosition += rows;
      }
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      throw file.failure(e);
    }
    return decoder;
  }

  private BatchColumn cells() {
    try {
      if (records == null) {
        records = reader.newRecordDecoder(layout);
      }
      if (cells == null || recordPosition <= batchStart) {
        records.skip(batchStart - recordPosition);
        cells = layout.copier.ofCells(records.read(batchRows));
        recordPosition = batchStart + batchRows;
      }
      return cells;
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      throw file.failure(e);
    }
  }
}
