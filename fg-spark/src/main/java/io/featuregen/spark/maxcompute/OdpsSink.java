package io.featuregen.spark.maxcompute;

import static java.util.Collections.emptyList;
import static java.util.Objects.requireNonNull;

import com.aliyun.odps.Column;
import com.aliyun.odps.TableSchema;
import com.aliyun.odps.tunnel.TableTunnel;
import com.aliyun.odps.tunnel.TunnelException;
import io.featuregen.core.error.FgException;
import io.featuregen.spark.catalyst.Frames;
import io.featuregen.spark.fs.PartitionValues;
import io.featuregen.spark.io.ColumnMatch;
import io.featuregen.spark.io.DataSink;
import io.featuregen.spark.io.Samples;
import io.featuregen.spark.io.TableOption;
import io.featuregen.spark.job.FeatureJob;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A MaxCompute table as a target: executors upload blocks, and the driver commits them at once. */
public final class OdpsSink implements DataSink {
  /** The service allows 500 blocks in five minutes, which must leave room for retries. */
  private static final int MAX_BLOCKS = 200;

  private final TableName name;
  private final Endpoints endpoints;
  private final Set<TableOption> options;
  private final int lifecycle;
  private final Consumer<String> warnings;
  private PartitionValues partition;
  private @Nullable OdpsTable table;
  private @Nullable TableDefinition definition;
  private TableTunnel.@Nullable UploadSession session;
  private List<Long> blocks = emptyList();

  public OdpsSink(
      TableName name,
      PartitionValues partition,
      Endpoints endpoints,
      Set<TableOption> options,
      int lifecycle,
      Consumer<String> warnings) {
    this.name = name;
    this.partition = partition;
    this.endpoints = endpoints;
    this.options = options;
    this.lifecycle = lifecycle;
    this.warnings = warnings;
  }

  @Override
  public void prepare(SparkSession spark, Samples input, StructType schema) {
    boolean kept = inspect(spark, input, schema, partition.keys());
    if (kept && !options.contains(TableOption.OVERWRITE) && holdsRows()) {
      throw new FgException(name() + " already holds rows. Pass --overwrite to replace them.");
    }
  }

  /** Creates the table and the partition, if one is named, and writes nothing. */
  public void createOnly(
      SparkSession spark, Samples input, StructType schema, List<String> partitionKeys) {
    inspect(spark, input, schema, partitionKeys);
    create();
  }

  @Override
  public void write(FeatureJob job) {
    create();
    OdpsTable target = table();
    session =
        target.service.call(
            "begin an upload to " + name, () -> target.beginUpload(partition.asMap()));
    BlockUpload upload =
        new BlockUpload(
            target,
            partition.asMap(),
            session.getId(),
            job.binding().outputSchema(),
            places(session.getSchema()));
    JavaRDD<InternalRow> rows = Frames.rows(job.toDataset());
    JavaRDD<InternalRow> few =
        rows.getNumPartitions() > MAX_BLOCKS ? rows.coalesce(MAX_BLOCKS) : rows;
    blocks = few.mapPartitionsWithIndex(upload::send, false).collect();
  }

  @Override
  public void publish() {
    if (blocks.isEmpty()) {
      // Whether an overwrite without blocks clears a partition is not documented.
      table().execute("empty", definition().truncate(partition));
    } else {
      table().service.run("commit the upload to " + name, this::commit);
    }
  }

  @Override
  public String name() {
    return name + (partition.isEmpty() ? "" : " (" + partition + ")");
  }

  @Override
  public void close() {}

  /** Checks the table without changing it, and returns whether there is one that stays. */
  private boolean inspect(
      SparkSession spark, Samples input, StructType schema, List<String> partitionKeys) {
    input.refuseAsTarget(name.toString());
    definition = new TableDefinition(name, schema, partitionKeys, lifecycle);
    definition.columnTypes();
    definition.warnings().forEach(warnings);
    table = new OdpsTable(endpoints.connect(spark, name.project), name);
    if (!table.exists() || options.contains(TableOption.RECREATE)) {
      return false;
    }
    TableSchema existing = table.schema();
    places(existing);
    if (!partition.isEmpty() || partitionKeys.isEmpty()) {
      partition = partition.forTable(name.toString(), OdpsTable.partitionKeys(existing));
    }
    return true;
  }

  private boolean holdsRows() {
    Map<String, String> values = partition.asMap();
    return table().has(values)
        && table()
                .service
                .call("count the rows of " + name, () -> table().download(values, null))
                .getRecordCount()
            > 0;
  }

  private void create() {
    if (options.contains(TableOption.RECREATE)) {
      table().execute("drop", definition().drop());
    }
    if (!table().exists()) {
      table().execute("create", definition().create());
    }
    if (!table().has(partition.asMap())) {
      table().execute("add a partition to", definition().addPartition(partition));
    }
  }

  /** The reply to a commit can be lost. Only the session's status tells whether it took place. */
  private void commit() throws TunnelException, IOException {
    TableTunnel.UploadSession upload = requireNonNull(session);
    try {
      if (upload.getStatus() != TableTunnel.UploadStatus.CLOSED) {
        upload.commit(blocks.toArray(new Long[0]));
      }
    } catch (TunnelException | IOException e) {
      TableTunnel.UploadStatus status = upload.getStatus();
      if (status == TableTunnel.UploadStatus.COMMITTING) {
        throw new IOException("the commit is still under way, and may yet succeed", e);
      }
      if (status != TableTunnel.UploadStatus.CLOSED) {
        throw e;
      }
    }
  }

  private int[] places(TableSchema existing) {
    Map<String, String> types = new LinkedHashMap<>();
    for (Column column : existing.getColumns()) {
      types.put(column.getName(), column.getTypeInfo().getTypeName());
    }
    return ColumnMatch.places(name.toString(), types, definition().columnTypes());
  }

  private OdpsTable table() {
    return requireNonNull(table, "not prepared");
  }

  private TableDefinition definition() {
    return requireNonNull(definition, "not prepared");
  }
}
