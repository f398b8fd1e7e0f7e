package io.featuregen.spark.connector.maxcompute;

import static java.util.stream.Collectors.toList;

import com.aliyun.odps.Column;
import com.aliyun.odps.Instance;
import com.aliyun.odps.OdpsException;
import com.aliyun.odps.Partition;
import com.aliyun.odps.PartitionSpec;
import com.aliyun.odps.Table;
import com.aliyun.odps.TableSchema;
import com.aliyun.odps.task.SQLTask;
import io.featuregen.spark.exec.JobScope;
import java.io.IOException;
import java.io.Serializable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A MaxCompute table, and the calls that inspect or change it. Methods take a partition as a map
 * from key to value, which is empty for a table without partitions.
 */
final class OdpsTable implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final long POLL_MILLIS = 200;

  final Service service;
  final TableName name;

  /**
   * The size and last change of a partition. The service reports 0 bytes and -1 rows if it does not
   * know the size.
   */
  static final class Statistics {
    final long bytes;
    final long rows;
    final @Nullable Instant lastChange;

    private Statistics(long bytes, long rows, @Nullable Date lastChange) {
      this.bytes = bytes;
      this.rows = rows;
      this.lastChange = lastChange == null ? null : lastChange.toInstant();
    }
  }

  OdpsTable(JobScope scope, TableName name) {
    this.service = new Service(scope, name);
    this.name = name;
  }

  boolean exists() {
    return service.call(
        "look up " + name, () -> service.odps().tables().exists(name.project, name.table));
  }

  TableSchema schema() {
    return service.call("read the schema of " + name, () -> load().getSchema());
  }

  static List<String> partitionKeys(TableSchema schema) {
    return schema.getPartitionColumns().stream().map(Column::getName).collect(toList());
  }

  /** Returns a map from each column that is not a partition key to the name of its type. */
  static Map<String, String> columnTypes(TableSchema schema) {
    Map<String, String> types = new LinkedHashMap<>();
    schema
        .getColumns()
        .forEach(column -> types.put(column.getName(), column.getTypeInfo().getTypeName()));
    return types;
  }

  boolean has(Map<String, String> partition) {
    return partition.isEmpty()
        || service.call(
            "look up a partition of " + name, () -> handle().hasPartition(spec(partition)));
  }

  List<Map<String, String>> partitions() {
    List<Map<String, String>> partitions = new ArrayList<>();
    for (Partition partition :
        service.call("list the partitions of " + name, () -> handle().getPartitions())) {
      Map<String, String> values = new LinkedHashMap<>();
      partition
          .getPartitionSpec()
          .keys()
          .forEach(key -> values.put(key, partition.getPartitionSpec().get(key)));
      if (!values.isEmpty()) {
        partitions.add(values);
      }
    }
    return partitions;
  }

  /**
   * Returns the catalog's statistics of a partition. Reading them needs no permission to download
   * the rows.
   */
  Statistics statistics(Map<String, String> partition) {
    return service.call(
        "read the size of " + name,
        () -> {
          if (partition.isEmpty()) {
            Table table = load();
            return new Statistics(
                table.getSize(), table.getRecordNum(), table.getLastDataModifiedTime());
          }
          Partition stored = handle().getPartition(spec(partition));
          return new Statistics(
              stored.getSize(), stored.getRecordNum(), stored.getLastDataModifiedTime());
        });
  }

  /** Returns the kind of the table, such as "a view", if Tunnel does not serve that kind. */
  Optional<String> unservedKind() {
    return service.call(
        "read the kind of " + name,
        () -> {
          Table table = load();
          if (table.isVirtualView() || table.isExternalTable()) {
            return Optional.of(table.isVirtualView() ? "a view" : "an external table");
          }
          return handle().isDeltaTable() ? Optional.of("a Delta table") : Optional.empty();
        });
  }

  /** Runs a SQL statement and waits for it. The statement must be harmless if it runs twice. */
  void execute(String purpose, String sql, Map<String, String> moreHints) {
    Map<String, String> hints = new HashMap<>();
    hints.put("odps.sql.type.system.odps2", "true");
    hints.put("odps.sql.decimal.odps2", "true");
    // Where a tenant has schemas, a name of two parts would otherwise be schema and table.
    hints.put("odps.namespace.schema", String.valueOf(name.schema != null));
    if (name.schema != null) {
      hints.put("odps.sql.allow.namespace.schema", "true");
    }
    hints.putAll(moreHints);
    String id =
        service.call(
            purpose + " " + name,
            () ->
                SQLTask.run(service.odps(), name.project, sql, "featuregen", hints, null).getId());
    service.run(
        purpose + " " + name,
        () -> {
          Instance instance = service.odps().instances().get(name.project, id);
          instance.waitForSuccess(POLL_MILLIS);
          // The SDK takes an instance without tasks for a success.
          if (instance.getTaskStatus().isEmpty()) {
            throw new IOException("its instance " + id + " has no task");
          }
        });
  }

  private Table handle() throws IOException {
    return service.odps().tables().get(name.project, name.table);
  }

  private Table load() throws OdpsException, IOException {
    Table table = handle();
    table.reload();
    return table;
  }

  private static PartitionSpec spec(Map<String, String> partition) {
    PartitionSpec spec = new PartitionSpec();
    partition.forEach(spec::set);
    return spec;
  }
}
