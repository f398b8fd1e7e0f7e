package io.featuregen.spark.connector.maxcompute;

import static java.util.stream.Collectors.toList;

import io.featuregen.spark.catalyst.CellCopier;
import io.featuregen.spark.connector.PartitionFilter;
import io.featuregen.spark.connector.PartitionTypes;
import io.featuregen.spark.format.Projection;
import io.featuregen.spark.option.PartitionSpec;
import io.featuregen.spark.task.BatchColumn;
import io.featuregen.spark.task.InputBatch;
import java.io.Serializable;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Reads a download as batches of the input table. It converts the types, filters the rows, and adds
 * the values of the partition keys.
 */
final class DownloadScan implements Serializable {
  private static final long serialVersionUID = 1L;

  private final StructType columns;
  private final StructType read;
  private final Projection projection;
  private final PartitionFilter filter;
  private final ZoneId zone;
  private final int batchRows;

  /**
   * Creates a scan that returns {@code columns}.
   *
   * @param read the columns that are returned or filtered on, except the partition keys
   * @param stored the table's columns in the types in which they are downloaded
   */
  DownloadScan(
      StructType columns,
      StructType read,
      StructType stored,
      PartitionSpec partition,
      ZoneId zone,
      int batchRows) {
    this.columns = columns;
    this.read = read;
    this.projection = new Projection(stored, read, zone);
    this.filter = new PartitionFilter(partition, read, zone);
    this.zone = zone;
    this.batchRows = batchRows;
  }

  Iterator<InputBatch> read(Download download) {
    Tunnel tunnel = download.session.tunnel;
    List<Function<InputBatch, BatchColumn>> makers = new ArrayList<>();
    for (StructField field : columns.fields()) {
      String value = tunnel.partition.get(field.name());
      if (value == null) {
        int index = read.fieldIndex(field.name());
        makers.add(batch -> batch.column(index));
      } else {
        IntFunction<BatchColumn> constant =
            new CellCopier(field.dataType()).constant(PartitionTypes.parse(value, field, zone));
        makers.add(batch -> constant.apply(batch.rows()));
      }
    }
    return projection
        .apply(download.open(projection.stored(), batchRows), tunnel.table.name)
        .map(filter::apply)
        .map(
            batch ->
                batch.withColumns(
                    makers.stream().map(maker -> maker.apply(batch)).collect(toList())))
        .batches();
  }
}
