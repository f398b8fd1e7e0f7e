package io.featuregen.spark.connector.maxcompute;

import static java.util.Collections.emptyList;
import static java.util.Collections.emptyMap;
import static java.util.Collections.singletonList;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import com.aliyun.odps.OdpsException;
import com.aliyun.odps.TableSchema;
import io.featuregen.core.error.FgException;
import io.featuregen.spark.connector.Target;
import io.featuregen.spark.connector.files.PartFiles;
import io.featuregen.spark.connector.maxcompute.records.StreamSchema;
import io.featuregen.spark.exec.BoundJob;
import io.featuregen.spark.exec.FeatureJob;
import io.featuregen.spark.exec.JobCounts;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.exec.TaskOutput;
import io.featuregen.spark.exec.Written;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.PartitionSpec;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.BiFunction;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * A MaxCompute table as a target: executors upload blocks, and the driver commits all of them
 * together.
 */
public final class OdpsTarget implements Target {
  /**
   * The most blocks that an upload has. The service allows 500 blocks in five minutes, and retries
   * need some of that allowance.
   */
  private static final int MAX_BLOCKS = 200;

  private final JobScope scope;
  private final TableName name;
  private PartitionSpec partition;
  private @Nullable OdpsTable table;
  private @Nullable TableDefinition definition;

  private @Nullable UploadSession session;
  private List<Long> blocks = emptyList();

  /**
   * Under {@code --recreate}, uploads the computed and checked rows once the old table has been
   * dropped.
   */
  private @Nullable Runnable waitingUpload;

  private @Nullable JavaRDD<BlockEncoder.Piece> waitingBlocks;

  OdpsTarget(JobScope scope, TableName name) {
    this.scope = scope;
    this.name = name;
    if (name.partitions.size() > 1) {
      throw new FgException(
          "A run writes one partition, but the output names " + name.partitions.size() + ".");
    }
    this.partition =
        name.partitions.stream().reduce(scope.options().partition(), PartitionSpec::and);
  }

  @Override
  public List<String> ownPartitionKeys() {
    return partition.keys();
  }

  @Override
  public void prepare(SourceTable input, BoundJob bound) {
    PartFiles.refuseFileCount(scope, name());
    define(bound, partition.keys());
    if (inspect(input, partition.keys()) && !scope.get(Options.OVERWRITE) && holdsRows()) {
      throw new FgException(
          name() + " already holds rows. Pass " + Options.OVERWRITE + " to replace them.");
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

  /** Returns the CREATE TABLE statement, without contacting MaxCompute. */
  public String createStatement(BoundJob bound, List<String> partitionKeys) {
    return define(bound, partitionKeys).create();
  }

  /** Creates the table, and the partition if one is named, without writing any rows. */
  public void createOnly(SourceTable input, BoundJob bound, List<String> partitionKeys) {
    partition =
        partition.isEmpty() ? partition : partition.forTable(name.toString(), partitionKeys);
    define(bound, partitionKeys);
    inspect(input, partitionKeys);
    createAnew();
  }

  @Override
  public JobCounts write(FeatureJob job) throws IOException {
    BlockUpload upload = new BlockUpload(scope);
    if (!scope.get(Options.RECREATE)) {
      UploadSession begun = begin(table(), definition());
      return send(upload, encode(job, begun.schema), begun);
    }
    StreamSchema expected = tryOut();
    JavaRDD<BlockEncoder.Piece> computed = encode(job, expected).persist(StorageLevel.DISK_ONLY());
    waitingBlocks = computed;
    waitingUpload =
        () -> {
          UploadSession begun = begin(table(), definition());
          if (!begun.schema.takesRecordsOf(expected)) {
            throw new FgException(
                "Cannot upload to " + name + ": it was not created with the columns of this run.");
          }
          send(upload, computed, begun);
        };
    return upload.count(computed);
  }

  @Override
  public Optional<List<String>> contents() {
    if (!isWritten()) {
      return Optional.of(emptyList());
    }
    OdpsTable.Statistics stored = table().statistics(partition.asMap());
    return Optional.ofNullable(stored.lastChange)
        .map(time -> singletonList(stored.bytes + " bytes, changed at " + time));
  }

  @Override
  public String identity() {
    return name.identity() + " " + new TreeMap<>(partition.asMap());
  }

  @Override
  public void publish() {
    if (waitingUpload != null) {
      table().execute("drop", definition().drop(), emptyMap());
      waitingUpload.run();
    }
    if (blocks.isEmpty()) {
      // Whether an overwrite without blocks clears a partition is not documented.
      table().execute("empty", definition().truncate(partition), emptyMap());
    } else {
      requireNonNull(session).commit(blocks);
    }
  }

  @Override
  public void close() {
    if (waitingBlocks != null) {
      waitingBlocks.unpersist(false);
    }
  }

  @Override
  public String name() {
    return name + (partition.isEmpty() ? "" : " (" + partition + ")");
  }

  private TableDefinition define(BoundJob bound, List<String> partitionKeys) {
    definition =
        new TableDefinition(
            name,
            bound.storedSchema(),
            partitionKeys,
            scope.options().find(Options.LIFECYCLE).orElse(0));
    definition.columnTypes();
    definition.warnings().forEach(scope::warn);
    return definition;
  }

  /**
   * Checks the target table without changing it. Returns whether the table exists and will be kept,
   * rather than recreated.
   */
  private boolean inspect(SourceTable input, List<String> partitionKeys) {
    if (input.locations().hasTable(name.identity())) {
      throw new FgException("Cannot write to " + name + ": it is the input.");
    }
    table = new OdpsTable(scope, name);
    if (!table.exists() || scope.get(Options.RECREATE)) {
      return false;
    }
    Optional<String> kind = table.unservedKind();
    if (kind.isPresent()) {
      throw new FgException(
          "Cannot write to "
              + name
              + ": it is "
              + kind.get()
              + ", which Tunnel does not upload to. Write to a plain table, and fill this one from"
              + " that by INSERT OVERWRITE.");
    }
    TableSchema existing = table.schema();
    definition().sourcesOf(OdpsTable.columnTypes(existing));
    if (!partition.isEmpty() || partitionKeys.isEmpty()) {
      partition = partition.forTable(name.toString(), OdpsTable.partitionKeys(existing));
    }
    return true;
  }

  /**
   * Returns whether the target partition has rows. A partition without rows may still have bytes,
   * so where the statistics leave doubt, a download session counts the rows, if the access key may
   * download.
   */
  private boolean holdsRows() {
    if (!table().has(partition.asMap())) {
      return false;
    }
    OdpsTable.Statistics stored = table().statistics(partition.asMap());
    if (stored.rows > 0 || (stored.rows == 0 && stored.bytes == 0)) {
      return stored.rows > 0;
    }
    Service.Call<DownloadSession> download =
        DownloadSession.begin(new Tunnel(table(), partition.asMap()));
    return table()
        .service
        .call(
            "count the rows of " + name,
            () -> {
              try {
                return download.run().rows > 0;
              } catch (OdpsException e) {
                if (!new Failure(e).isForbidden()) {
                  throw e;
                }
                return stored.bytes > 0;
              }
            });
  }

  private void createAnew() {
    if (scope.get(Options.RECREATE)) {
      // The new table may have partition keys while no partition is named, so only the CREATE
      // statement can be tried, not an upload.
      withTrialTable((trial, columns) -> true);
      table().execute("drop", definition().drop(), emptyMap());
    }
    create(table(), definition());
  }

  private void create(OdpsTable target, TableDefinition columns) {
    if (!target.exists()) {
      target.execute("create", columns.create(), columns.hints());
    }
    if (!target.has(partition.asMap())) {
      target.execute("add a partition to", columns.addPartition(partition), emptyMap());
    }
  }

  private UploadSession begin(OdpsTable target, TableDefinition columns) {
    create(target, columns);
    return UploadSession.begin(new Tunnel(target, partition.asMap()));
  }

  /**
   * Finds out, before the table is dropped, whether its successor can be created and filled. An
   * empty block is uploaded to the old table and to a trial table with the new columns, and neither
   * upload is committed.
   *
   * @return what the records of the new table must look like
   */
  private StreamSchema tryOut() {
    if (table().exists() && !table().unservedKind().isPresent()) {
      List<Map<String, String>> partitions =
          OdpsTable.partitionKeys(table().schema()).isEmpty()
              ? singletonList(emptyMap())
              : table().partitions();
      partitions.stream()
          .limit(1)
          .forEach(old -> UploadSession.begin(new Tunnel(table(), old)).sendEmptyBlock());
    }
    return withTrialTable(
        (trial, columns) -> {
          UploadSession upload = begin(trial, columns);
          upload.sendEmptyBlock();
          return upload.schema;
        });
  }

  /**
   * Creates a table like the new one under a temporary name, passes it to {@code use}, and drops
   * it.
   */
  private <R> R withTrialTable(BiFunction<OdpsTable, TableDefinition, R> use) {
    TableName trialName = name.sibling("fg_trial_" + UUID.randomUUID().toString().replace("-", ""));
    OdpsTable trial = new OdpsTable(scope, trialName);
    TableDefinition columns = definition().forTrial(trialName);
    trial.execute("create a trial table for " + name + " as", columns.create(), columns.hints());
    try {
      return use.apply(trial, columns);
    } finally {
      trial.execute("drop", columns.drop(), emptyMap());
    }
  }

  private JavaRDD<BlockEncoder.Piece> encode(FeatureJob job, StreamSchema records)
      throws IOException {
    BlockEncoder encoder =
        new BlockEncoder(
            records,
            job.bound(),
            definition().sourcesOf(records.columns()),
            table().service.compression);
    JavaRDD<TaskOutput> tasks = job.tasksKeeping(definition().exactColumns(records.columns()));
    return (tasks.getNumPartitions() > MAX_BLOCKS ? tasks.coalesce(MAX_BLOCKS) : tasks)
        .mapPartitions(encoder::encode);
  }

  private JobCounts send(
      BlockUpload upload, JavaRDD<BlockEncoder.Piece> pieces, UploadSession begun) {
    Written<Long> written = upload.send(pieces, begun);
    session = begun;
    blocks = written.items().stream().sorted().collect(toList());
    return written.counts();
  }

  private OdpsTable table() {
    return requireNonNull(table, "not prepared");
  }

  private TableDefinition definition() {
    return requireNonNull(definition, "not prepared");
  }
}
