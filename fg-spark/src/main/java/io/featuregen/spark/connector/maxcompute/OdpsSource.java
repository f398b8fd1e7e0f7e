package io.featuregen.spark.connector.maxcompute;

import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import com.aliyun.odps.Column;
import com.aliyun.odps.TableSchema;
import com.aliyun.odps.tunnel.TableTunnel;
import io.featuregen.core.error.FgException;
import io.featuregen.spark.catalyst.PrunedRelation;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.connector.MissingPartitionException;
import io.featuregen.spark.connector.dataset.DatasetSource;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.option.PartitionSpec;
import io.featuregen.spark.storage.Fingerprint;
import io.featuregen.spark.storage.InputLocations;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** A MaxCompute table as a source. Only the columns that a job selects are downloaded. */
final class OdpsSource {
  private static final long DEFAULT_SPLIT_BYTES = 256L << 20;

  /** For a table whose size the service does not tell. */
  private static final int ASSUMED_CELL_BYTES = 16;

  private final TableName name;
  private final PartitionSpec partition;
  private final long splitBytes;

  private OdpsSource(JobScope scope, TableName name) {
    this.name = name;
    this.partition = scope.options().partition();
    this.splitBytes = scope.options().splitBytes(DEFAULT_SPLIT_BYTES);
  }

  static SourceTable open(JobScope scope, TableName name) {
    return new OdpsSource(scope, name).open(scope, new OdpsTable(scope, name));
  }

  private SourceTable open(JobScope scope, OdpsTable table) {
    if (!table.exists()) {
      throw new FgException("The input " + name + " does not exist.");
    }
    TableSchema schema = table.schema();
    List<String> keys = OdpsTable.partitionKeys(schema);
    partition.checkKeysOf(
        name.toString(),
        keys,
        schema.getColumns().stream().map(Column::getName).collect(toList()),
        scope::warn);
    List<StructField> fields = new ArrayList<>();
    schema
        .getColumns()
        .forEach(column -> fields.add(OdpsTypes.toSpark(column.getName(), column.getTypeInfo())));
    keys.forEach(key -> fields.add(DataTypes.createStructField(key, DataTypes.StringType, true)));
    StructType columns = SparkTypes.struct(fields.stream());
    List<Map<String, String>> partitions = choosePartitions(table, keys);
    List<Download> downloads = new ArrayList<>();
    PrunedRelation relation =
        new PrunedRelation(
            scope.spark(),
            columns,
            () -> new InputLocations().addTable(name.identity()),
            () -> Fingerprint.unknown("it reads the MaxCompute table " + name),
            (names, filters) -> {
              if (downloads.isEmpty()) {
                partitions.forEach(values -> downloads.addAll(split(table, values, fields.size())));
              }
              StructType wanted = SparkTypes.select(columns, names);
              return scope
                  .context()
                  .parallelize(downloads, Math.max(1, downloads.size()))
                  .flatMap(download -> download.rows(wanted));
            });
    return DatasetSource.ofTable(scope, relation.toDataset(), keys);
  }

  private List<Map<String, String>> choosePartitions(OdpsTable table, List<String> keys) {
    Map<String, String> named = new LinkedHashMap<>();
    keys.stream()
        .filter(key -> partition.valueOf(key) != null)
        .forEach(key -> named.put(key, requireNonNull(partition.valueOf(key))));
    List<Map<String, String>> chosen;
    if (named.size() == keys.size()) {
      chosen = table.has(named) ? singletonList(named) : emptyList();
    } else {
      chosen =
          table.partitions().stream()
              .filter(values -> values.entrySet().containsAll(named.entrySet()))
              .collect(toList());
    }
    if (chosen.isEmpty() && !named.isEmpty()) {
      throw new MissingPartitionException(
          "The input " + name + " has no partition " + partition + ".");
    }
    return chosen;
  }

  private List<Download> split(OdpsTable table, Map<String, String> values, int columns) {
    TableTunnel.DownloadSession session =
        table.service.call("begin a download of " + name, () -> table.download(values, null));
    long rows = session.getRecordCount();
    long size = table.size(values);
    long splits = ((size > 0 ? size : rows * columns * ASSUMED_CELL_BYTES) - 1) / splitBytes + 1;
    long step = Math.max(1, (rows + splits - 1) / Math.max(1, splits));
    List<Download> downloads = new ArrayList<>();
    for (long start = 0; start < rows; start += step) {
      downloads.add(
          new Download(table, values, session.getId(), start, Math.min(rows, start + step)));
    }
    return downloads;
  }
}
