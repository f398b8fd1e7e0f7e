package io.featuregen.spark.format.parquet;

import static java.util.Arrays.asList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.column.ValueVector;
import io.featuregen.core.exec.DictionaryIds;
import io.featuregen.spark.task.BatchColumn;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.RowGroup;
import org.jspecify.annotations.Nullable;

/**
 * One column of a row group, which shows the current batch. It decodes only when it is asked, just
 * before its values are used, and so a column that only rejected rows need costs nothing until
 * there is one.
 */
final class RowGroupColumn implements BatchColumn {
  private static final int ROWS_PER_SKIP = 1024;

  private final ColumnLayout layout;
  private final ChunkSource source;
  private final ParquetFooter footer;
  private final List<PageStream> pages = new ArrayList<>();
  private final long groupRows;
  private long batchStart;
  private int batchRows;

  // Each decoder has read the rows up to its position.
  private @Nullable VectorDecoder decoder;
  private long decoderPosition;
  private @Nullable RecordDecoder records;
  private long recordPosition;
  private @Nullable BatchColumn cells;

  RowGroupColumn(ColumnLayout layout, RowGroup group, ChunkSource source, ParquetFooter footer)
      throws IOException {
    this.layout = layout;
    this.source = source;
    this.footer = footer;
    this.groupRows = group.getNum_rows();
    for (int i = 0; i < layout.leaves.size(); i++) {
      ColumnMetaData chunk = group.getColumns().get(layout.firstLeaf + i).getMeta_data();
      boolean oneEntryPerRow = layout.leaves.get(i).getMaxRepetitionLevel() == 0;
      if (!chunk.getPath_in_schema().equals(asList(layout.leaves.get(i).getPath()))
          || (oneEntryPerRow && chunk.getNum_values() != groupRows)) {
        throw new IOException("its footer is damaged: a row group does not fit the schema");
      }
      pages.add(new PageStream(source, chunk));
    }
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
      into.showRange(decoded().vector(), from, to);
    }
  }

  @Override
  public @Nullable DictionaryIds dictionary() {
    return layout.scalar == null ? null : decoded().dictionary();
  }

  /** The engine's vectors drop the nulls within a cell, so a nested cell comes from the records. */
  @Override
  public @Nullable Object get(int row) {
    return layout.scalar == null ? cells().get(row) : layout.scalar.get(decoded().vector(), row);
  }

  private VectorDecoder decoded() {
    if (decoder == null) {
      decoder = layout.newDecoder(rewoundPages());
    }
    try {
      while (decoderPosition <= batchStart) {
        int rows =
            decoderPosition == batchStart
                ? batchRows
                : (int) Math.min(ROWS_PER_SKIP, batchStart - decoderPosition);
        decoder.decode(rows);
        decoderPosition += rows;
      }
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      throw source.file().failure(e);
    }
    return decoder;
  }

  private BatchColumn cells() {
    try {
      if (records == null) {
        records = new RecordDecoder(layout.message, layout.type, rewoundPages(), groupRows, footer);
      }
      if (cells == null || recordPosition <= batchStart) {
        records.skip(batchStart - recordPosition);
        cells = layout.copier.ofCells(records.read(batchRows));
        recordPosition = batchStart + batchRows;
      }
      return cells;
    } catch (RuntimeException | OutOfMemoryError e) {
      throw source.file().failure(e);
    }
  }

  private List<PageStream> rewoundPages() {
    return pages.stream().map(PageStream::fromStart).collect(toList());
  }
}
