package io.featuregen.spark.format.parquet;

import static java.util.stream.Collectors.toSet;

import io.featuregen.core.exec.MemoryBudget;
import io.featuregen.spark.format.DataFile;
import io.featuregen.spark.task.BatchReader;
import io.featuregen.spark.task.InputBatch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.jspecify.annotations.Nullable;

/**
 * Reads some columns of the row groups in a range of a file, with one row group in memory at a
 * time.
 */
final class ParquetBatchReader implements BatchReader {
  /** About how many bytes a decoded value takes, however well it was encoded. */
  private static final int BYTES_PER_VALUE = 16;

  private final DataFile file;
  private final Configuration conf;
  private final List<ColumnLayout> layouts;
  private final Set<String> names;
  private final Iterator<Integer> groups;
  private final int maxRows;
  private final RowGroupReader forVectors;

  /**
   * A second reader of the file, for the cells that {@link RecordDecoder} assembles. It is needed
   * because pages can be read only once.
   */
  private @Nullable RowGroupReader forRecords;

  private final List<RowGroupColumn> columns = new ArrayList<>();
  private int group;
  private long groupRows;
  private long position;
  private int batchRows;

  /**
   * Creates a batch reader that owns and closes {@code reader}. {@code groups} are the indexes of
   * the row groups to read.
   */
  ParquetBatchReader(
      DataFile file,
      Configuration conf,
      RowGroupReader reader,
      List<ColumnLayout> layouts,
      List<Integer> groups,
      int maxRows) {
    this.file = file;
    this.conf = conf;
    this.forVectors = reader;
    this.layouts = layouts;
    this.groups = groups.iterator();
    this.maxRows = maxRows;
    names = layouts.stream().map(layout -> layout.message.getFieldName(0)).collect(toSet());
    reader.select(layouts.stream().filter(layout -> layout.vector != null));
  }

  @Override
  public @Nullable InputBatch next() throws IOException {
    if (position == groupRows) {
      if (!groups.hasNext()) {
        return null;
      }
      open(groups.next());
    }
    int rows = (int) Math.min(batchRows, groupRows - position);
    columns.forEach(column -> column.moveTo(position, rows));
    position += rows;
    return new InputBatch(rows, new ArrayList<>(columns));
  }

  /** Our decoder for a column of the current row group. */
  VectorDecoder newDecoder(ColumnLayout layout) throws IOException {
    return layout.newDecoder(forVectors.pages(group));
  }

  /**
   * Returns a decoder that uses parquet-java's record assembly for a column of the current row
   * group.
   */
  RecordDecoder newRecordDecoder(ColumnLayout layout) throws IOException {
    if (forRecords == null) {
      forRecords = new RowGroupReader(file, conf);
      forRecords.select(layouts.stream().filter(other -> other.scalar == null));
    }
    return new RecordDecoder(
        layout.message,
        layout.type,
        forRecords.pages(group),
        forVectors.metadata().getKeyValueMetaData());
  }

  @Override
  public void close() throws IOException {
    forVectors.close();
    if (forRecords != null) {
      forRecords.close();
    }
  }

  private void open(int index) throws IOException {
    BlockMetaData block = forVectors.groups().get(index);
    group = index;
    groupRows = block.getRowCount();
    position = 0;
    columns.clear();
    layouts.forEach(layout -> columns.add(new RowGroupColumn(layout, this, file)));
    long bytes = 0;
    for (ColumnChunkMetaData chunk : block.getColumns()) {
      String[] path = chunk.getPath().toArray();
      boolean oneValuePerRow = forVectors.metadata().getSchema().getMaxRepetitionLevel(path) == 0;
      if (groupRows < 0 || (oneValuePerRow && chunk.getValueCount() != groupRows)) {
        throw new IOException("its footer is damaged: a column does not fit its row group");
      }
      if (names.contains(path[0])) {
        bytes +=
            Math.max(chunk.getTotalUncompressedSize(), chunk.getValueCount() * BYTES_PER_VALUE);
      }
    }
    batchRows =
        (int)
            Math.max(
                1, Math.min(maxRows, MemoryBudget.INPUT_BYTES / Math.max(1, bytes / groupRows)));
  }
}
