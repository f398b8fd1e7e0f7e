package io.featuregen.spark.connector.maxcompute;

import static java.util.stream.Collectors.toList;

import com.aliyun.odps.Column;
import com.aliyun.odps.OdpsException;
import com.aliyun.odps.Partition;
import com.aliyun.odps.PartitionSpec;
import com.aliyun.odps.Table;
import com.aliyun.odps.TableSchema;
import com.aliyun.odps.task.SQLTask;
import com.aliyun.odps.tunnel.TableTunnel;
import com.aliyun.odps.tunnel.TunnelException;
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

/** One table of one service. A partition is a map from key to value, empty for a plain table. */
final class OdpsTable implements Serializable {
  private static final long serialVersionUID = 1L;

  final Service service;
  final TableName name;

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

  boolean has(Map<String, String> partition) {
    return partition.isEmpty()
        || service.call(
            "look up a partition of " + name, () -> handle().hasPartition(spec(partition)));
  }

  List<Map<String, String>> partitions() {
    List<Map<String, String>> partitions = new ArrayList<>();
    for (Partition partition :
        service.call(
            "list the partitions of " + name, () -> unwrapping(() -> handle().getPartitions()))) {
      Map<String, String> values = new LinkedHashMap<>();
      partition
          .getPartitionSpec()
          .keys()
          .forEach(key -> values.put(key, partition.getPartitionSpec().get(key)));
      partitions.add(values);
    }
    return partitions;
  }

  /** The stored size of a partition in bytes; 0 or less if the service does not say. */
  long size(Map<String, String> partition) {
    return service.call(
        "read the size of " + name,
        () ->
            unwrapping(
                () ->
                    partition.isEmpty()
                        ? load().getSize()
                        : handle().getPartition(spec(partition)).getSize()));
  }

  /** When the rows of a partition last changed, if the service says. */
  Optional<Instant> lastChange(Map<String, String> partition) {
    return service.call(
        "read the time of " + name,
        () ->
            unwrapping(
                () ->
                    Optional.ofNullable(
                            partition.isEmpty()
                                ? load().getLastDataModifiedTime()
                                : handle().getPartition(spec(partition)).getLastDataModifiedTime())
                        .map(Date::toInstant)));
  }

  void execute(String purpose, String sql) {
    Map<String, String> hints = new HashMap<>();
    hints.put("odps.sql.type.system.odps2", "true");
    hints.put("odps.sql.decimal.odps2", "true");
    // Where a tenant has schemas, a name of two parts would otherwise be schema and table.
    hints.put("odps.namespace.schema", String.valueOf(name.schema != null));
    if (name.schema != null) {
      hints.put("odps.sql.allow.namespace.schema", "true");
    }
    service.run(
        purpose + " " + name,
        () ->
            SQLTask.run(service.odps(), name.project, sql, "featuregen", hints, null)
                .waitForSuccess(200));
  }

  /** Opens a download, or with an id attaches to one. */
  TableTunnel.DownloadSession download(Map<String, String> partition, @Nullable String id)
      throws TunnelException {
    return service
        .tunnel()
        .buildDownloadSession(name.project, name.table)
        .setPartitionSpec(partition.isEmpty() ? null : spec(partition))
        .setSchemaName(name.schema)
        .setDownloadId(id)
        .build();
  }

  /** Always an overwrite, which is what makes a rerun harmless. */
  TableTunnel.UploadSession beginUpload(Map<String, String> partition) throws TunnelException {
    return partition.isEmpty()
        ? service.tunnel().createUploadSession(name.project, name.table, true)
        : service.tunnel().createUploadSession(name.project, name.table, spec(partition), true);
  }

  TableTunnel.UploadSession joinUpload(Map<String, String> partition, String id)
      throws TunnelException {
    return partition.isEmpty()
        ? service.tunnel().getUploadSession(name.project, name.table, id)
        : service.tunnel().getUploadSession(name.project, name.table, spec(partition), id);
  }

  private Table handle() {
    return service.odps().tables().get(name.project, name.table);
  }

  private Table load() throws OdpsException {
    Table table = handle();
    table.reload();
    return table;
  }

  /** The SDK's lazy getters wrap their failures, which would hide them from the retries. */
  private static <T> T unwrapping(Service.Call<T> call) throws OdpsException, IOException {
    try {
      return call.run();
    } catch (RuntimeException e) {
      throw new OdpsException(e.getMessage(), e);
    }
  }

  private static PartitionSpec spec(Map<String, String> partition) {
    PartitionSpec spec = new PartitionSpec();
    partition.forEach(spec::set);
    return spec;
  }
}
