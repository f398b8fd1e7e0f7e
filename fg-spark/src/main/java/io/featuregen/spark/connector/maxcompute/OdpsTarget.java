package io.featuregen.spark.connector.maxcompute;

import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import com.aliyun.odps.Column;
import com.aliyun.odps.TableSchema;
import com.aliyun.odps.tunnel.TableTunnel;
import com.aliyun.odps.tunnel.TunnelException;
import io.featuregen.core.error.FgException;
import io.featuregen.spark.connector.ColumnMatch;
import io.featuregen.spark.connector.Target;
import io.featuregen.spark.connector.files.PartFiles;
import io.featuregen.spark.exec.Binding;
import io.featuregen.spark.exec.FeatureJob;
import io.featuregen.spark.exec.JobCounts;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.exec.StoredRows;
import io.featuregen.spark.exec.Written;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.PartitionSpec;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A MaxCompute table as a target: executors upload blocks, and the driver commits them at once. */
public final class OdpsTarget implements Target {
  /** The service allows 500 blocks in five minutes, which must leave room for retries. */
  private static final int MAX_BLOCKS = 200;

  private final JobScope scope;
  private final TableName name;
  private PartitionSpec partition;
  private @Nullable OdpsTable table;
  private @Nullable TableDefinition definition;
  private StructType schema = new StructType();

  /** For a table that is to be dropped: its new rows, computed and checked. */
  private @Nullable StoredRows waiting;

  private TableTunnel.@Nullable UploadSession session;
  private List<Long> blocks = emptyList();

  OdpsTarget(JobScope scope, TableName name) {
    this.scope = scope;
    this.name = name;
    this.partition = scope.options().partition();
  }

  @Override
  public void prepare(SourceTable input, Binding binding) {
    PartFiles.refuseFileCount(scope, name());
    define(binding, partition.keys());
    if (inspect(input, partition.keys()) && !scope.get(Options.OVERWRITE) && holdsRows()) {
      throw new FgException(name() + " already holds rows. Pass --overwrite to replace them.");
    }
  }

  @Override
  public boolean isWritten() {
    table = new OdpsTable(scope, name);
    if (!table.exists()) {
      return false;
    }
    partition = partition.forTable(name.toString(), OdpsTable.partitionKeys(table.schema()));
    return holdsRows();
  }

  /** The statement that creates the table. It contacts nothing. */
  public String createStatement(Binding binding, List<String> partitionKeys) {
    return define(binding, partitionKeys).create();
  }

  /** Creates the table and the partition, if one is named, and writes nothing. */
  public void createOnly(SourceTable input, Binding binding, List<String> partitionKeys) {
    partition =
        partition.isEmpty() ? partition : partition.forTable(name.toString(), partitionKeys);
    define(binding, partitionKeys);
    inspect(input, partitionKeys);
    create();
  }

  @Override
  public JobCounts write(FeatureJob job) throws IOException {
    if (!scope.get(Options.RECREATE)) {
      StructType columns = schema;
      return upload(
          job.tasks().map(task -> new BlockUpload.Part(task.rows(columns), task::counts)));
    }
    waiting = new StoredRows(job);
    RecordFiller filler = new RecordFiller(schema, IntStream.range(0, schema.size()).toArray());
    TableName target = name;
    waiting.rows().foreachPartition(rows -> filler.check(rows, target));
    return waiting.counts();
  }

  @Override
  public Optional<List<String>> contents() {
    if (!isWritten()) {
      return Optional.of(emptyList());
    }
    return table()
        .lastChange(partition.asMap())
        .map(time -> singletonList(rowCount() + " rows, changed at " + time));
  }

  @Override
  public String identity() {
    return name.identity() + " " + new TreeMap<>(partition.asMap());
  }

  @Override
  public void close() {
    if (waiting != null) {
      waiting.close();
    }
  }

  @Override
  public void publish() {
    if (waiting != null) {
      upload(
          waiting
              .rows()
              .mapPartitions(
                  rows -> singletonList(new BlockUpload.Part(rows, JobCounts::new)).iterator()));
    }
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

  private TableDefinition define(Binding binding, List<String> partitionKeys) {
    schema = binding.storedSchema();
    definition =
        new TableDefinition(
            name, schema, partitionKeys, scope.options().find(Options.LIFECYCLE).orElse(0));
    definition.columnTypes();
    definition.warnings().forEach(scope::warn);
    return definition;
  }

  /** Checks the table without changing it, and returns whether there is one that stays. */
  private boolean inspect(SourceTable input, List<String> partitionKeys) {
    if (input.locations().hasTable(name.identity())) {
      throw new FgException("Cannot write to " + name + ": it is the input.");
    }
    table = new OdpsTable(scope, name);
    if (!table.exists() || scope.get(Options.RECREATE)) {
      return false;
    }
    TableSchema existing = table.schema();
    sourcesOf(existing);
    if (!partition.isEmpty() || partitionKeys.isEmpty()) {
      partition = partition.forTable(name.toString(), OdpsTable.partitionKeys(existing));
    }
    return true;
  }

  private boolean holdsRows() {
    return table().has(partition.asMap()) && rowCount() > 0;
  }

  private long rowCount() {
    return table()
        .service
        .call("count the rows of " + name, () -> table().download(partition.asMap(), null))
        .getRecordCount();
  }

  private void create() {
    if (scope.get(Options.RECREATE)) {
      table().execute("drop", definition().drop());
    }
    if (!table().exists()) {
      table().execute("create", definition().create());
    }
    if (!table().has(partition.asMap())) {
      table().execute("add a partition to", definition().addPartition(partition));
    }
  }

  private JobCounts upload(JavaRDD<BlockUpload.Part> parts) {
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
            new RecordFiller(schema, sourcesOf(session.getSchema())),
            scope.spark().sparkContext().collectionAccumulator());
    Written<Long> written =
        Written.by(
            (parts.getNumPartitions() > MAX_BLOCKS ? parts.coalesce(MAX_BLOCKS) : parts)
                .mapPartitionsWithIndex(upload::send, false));
    upload.requireSameAttempts();
    blocks = written.items().stream().sorted().collect(toList());
    return written.counts();
  }

  /** The reply to a commit can be lost. Only the session's status tells whether it took place. */
  private void commit() throws TunnelException, IOException {
    TableTunnel.UploadSession upload = requireNonNull(session);
    if (!isCommitted(upload)) {
      try {
        upload.commit(blocks.toArray(new Long[0]));
      } catch (TunnelException | IOException e) {
        if (!isCommitted(upload)) {
          throw e;
        }
      }
    }
  }

  private static boolean isCommitted(TableTunnel.UploadSession upload)
      throws TunnelException, IOException {
    TableTunnel.UploadStatus status = upload.getStatus();
    if (status == TableTunnel.UploadStatus.COMMITTING
        || status == TableTunnel.UploadStatus.CLOSING) {
      throw new Service.Unsettled("the commit is still under way");
    }
    return status == TableTunnel.UploadStatus.CLOSED;
  }

  private int[] sourcesOf(TableSchema existing) {
    Map<String, String> types = new LinkedHashMap<>();
    for (Column column : existing.getColumns()) {
      types.put(column.getName(), column.getTypeInfo().getTypeName());
    }
    return ColumnMatch.indexes(name.toString(), types, definition().columnTypes());
  }

  private OdpsTable table() {
    return requireNonNull(table, "not prepared");
  }

  private TableDefinition definition() {
    return requireNonNull(definition, "not prepared");
  }
}
