package io.featuregen.spark.format.parquet;

import static java.util.Objects.requireNonNull;

import io.featuregen.core.exec.MemoryBudget;
import io.featuregen.spark.task.BatchReader;
import io.featuregen.spark.task.InputBatch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.RowGroup;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Reads some columns of some row groups, one row group in memory at a time. */
final class ParquetBatchReader implements BatchReader {

  /** A decoded value takes about this much, however well it was encoded. */
  private static final int BYTES_PER_VALUE = 16;

  private final ChunkSource source;
  private final ParquetFooter footer;
  private final Iterator<RowGroup> groups;
  private final List<ColumnLayout> layouts = new ArrayList<>();
  private final int maxRows;
  private final List<RowGroupColumn> columns = new ArrayList<>();
  private long groupRows;
  private long position;
  private int batchRows;

  ParquetBatchReader(
      ChunkSource source,
      ParquetFooter footer,
      List<RowGroup> groups,
      StructType columns,
      int maxRows) {
    this.source = source;
    this.footer = footer;
    this.groups = groups.iterator();
    this.maxRows = maxRows;
    Map<String, Integer> firstLeaves = new HashMap<>();
    List<String[]> paths = footer.schema().getPaths();
    IntStream.range(0, paths.size())
        .forEach(leaf -> firstLeaves.putIfAbsent(paths.get(leaf)[0], leaf));
    for (StructField field : columns.fields()) {
      layouts.add(
          new ColumnLayout(
              footer.schema().getType(field.name()),
              field.dataType(),
              requireNonNull(firstLeaves.get(field.name()))));
    }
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

  @Override
  public void close() throws IOException {
    source.close();
  }

  private void open(RowGroup group) throws IOException {
    columns.clear();
    groupRows = group.getNum_rows();
    position = 0;
    long bytes = 0;
    for (ColumnLayout layout : layouts) {
      columns.add(new RowGroupColumn(layout, group, source, footer));
      for (ColumnChunk chunk :
          group.getColumns().subList(layout.firstLeaf, layout.firstLeaf + layout.leaves.size())) {
        bytes +=
            Math.max(
                chunk.getMeta_data().getTotal_uncompressed_size(),
                chunk.getMeta_data().getNum_values() * BYTES_PER_VALUE);
      }
    }
    batchRows =
        (int)
            Math.max(
                1, Math.min(maxRows, MemoryBudget.INPUT_BYTES / Math.max(1, bytes / groupRows)));
  }
}
