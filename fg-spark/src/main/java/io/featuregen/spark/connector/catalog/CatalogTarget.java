package io.featuregen.spark.connector.catalog;

import static java.util.Arrays.asList;
import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static java.util.Objects.requireNonNull;

import io.featuregen.core.error.FgException;
import io.featuregen.core.plan.ReservedText;
import io.featuregen.spark.catalyst.Datasets;
import io.featuregen.spark.catalyst.PlanFingerprint;
import io.featuregen.spark.catalyst.SparkFileFormat;
import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.catalyst.SparkTable;
import io.featuregen.spark.connector.PartitionTypes;
import io.featuregen.spark.connector.Target;
import io.featuregen.spark.connector.files.PartFiles;
import io.featuregen.spark.exec.BoundJob;
import io.featuregen.spark.exec.FeatureJob;
import io.featuregen.spark.exec.JobCounts;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.exec.StoredRows;
import io.featuregen.spark.format.BatchWriter;
import io.featuregen.spark.format.SparkWriterFactory;
import io.featuregen.spark.format.orc.OrcOutput;
import io.featuregen.spark.format.parquet.ParquetOutput;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.PartitionSpec;
import io.featuregen.spark.storage.FolderGuard;
import io.featuregen.spark.storage.SourceLocations;
import io.featuregen.spark.storage.StagedFolder;
import io.featuregen.spark.storage.Storage;
import java.io.IOException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * A table of Spark's catalog as a target. A table that is a plain folder of files is published like
 * any output folder. For other tables, the rows are computed onto the executors' disks first, so
 * that a bad value fails the run before the table is touched.
 */
final class CatalogTarget implements Target {
  private final JobScope scope;
  private final String location;
  private final List<String> nameParts;
  private final PartitionSpec partition;

  /** The folder of the partition if the table is a plain folder of files, or else null. */
  private @Nullable StagedFolder folder;

  private @Nullable TableColumns columns;
  private @Nullable StoredRows rows;

  /** Calls {@link #prepare} again. It is set only if the table did not exist at the first call. */
  private StagedFolder.@Nullable Check prepareOnceCreated;

  CatalogTarget(JobScope scope, String location, List<String> nameParts) {
    this.scope = scope;
    this.location = location;
    this.nameParts = nameParts;
    this.partition = scope.options().partition();
  }

  @Override
  public void recover() throws IOException {
    SparkTable table = table();
    if (!table.exists() || !table.isV1() || !table.folder().isPresent()) {
      return;
    }
    // Spark cannot even open a table whose folder is gone.
    stagedFolder(table.folder().get()).recover();
    if (!scope.get(Options.RECREATE) && table.plainFiles().isPresent()) {
      PartitionSpec own = partitionIn(table);
      folder = stagedFolder(table.folderOf(own));
      if (folder.recover()) {
        table.refresh(own);
      }
    }
  }

  @Override
  public void prepare(SourceTable input, BoundJob bound) throws IOException {
    SparkTable table = table();
    if (folder == null) {
      PartFiles.refuseFileCount(scope, name());
    }
    SourceLocations inputs = input.locations();
    inputs.refuseAsTarget(table.location());
    if (!table.exists()) {
      prepareOnceCreated = () -> prepare(input, bound);
      return;
    }
    table.folder().ifPresent(inputs::refuseAsTarget);
    if (scope.get(Options.RECREATE)) {
      table.otherFolders(PartitionSpec.NONE).forEach(inputs::refuseAsTarget);
      return;
    }
    TableColumns fit = new TableColumns(table, bound.storedSchema(), partition, zone());
    columns = fit;
    if (table.isV1()) {
      inputs.refuseAsTarget(table.folderOf(fit.partition));
      requireOwnFolder(table, fit.partition);
    }
    if (!scope.get(Options.OVERWRITE) && isWritten()) {
      throw new FgException(
          name() + " already holds rows. Pass " + Options.OVERWRITE + " to replace them.");
    }
    if (folder != null) {
      claim(folder, table, fit.partition);
    } else {
      TableOverwrite.check(table, fit.partition);
    }
  }

  @Override
  public List<ReservedText> reservedText() {
    SparkTable table = table();
    return table.exists() && !scope.get(Options.RECREATE) ? table.reservedText() : emptyList();
  }

  @Override
  public boolean isWritten() {
    SparkTable table = table();
    return table.exists() && !rowsIn(table).isEmpty();
  }

  @Override
  public Optional<List<String>> contents() throws IOException {
    SparkTable table = table();
    if (folder != null || !table.exists()) {
      return Optional.of(folder == null ? emptyList() : folder.contents());
    }
    if (table.isV1()) {
      return Optional.of(stampsBelow(resolve(table.folderOf(partitionIn(table)))));
    }
    table.forgetCachesIn(scope.spark());
    return isWritten()
        ? PlanFingerprint.of(rowsIn(table)).digest().map(Collections::singletonList)
        : Optional.of(emptyList());
  }

  @Override
  public String identity() {
    return table().location() + " " + new TreeMap<>(partition.asMap());
  }

  @Override
  public Optional<StagedFolder> dataFolder() {
    return Optional.ofNullable(folder);
  }

  @Override
  public JobCounts write(FeatureJob job) throws IOException {
    if (prepareOnceCreated != null && table().exists()) {
      // An earlier day of the same backfill has created the table.
      recover();
      prepareOnceCreated.run();
    }
    if (folder == null) {
      rows = new StoredRows(job);
      return rows.counts();
    }
    TableColumns fit = requireNonNull(columns);
    SparkFileFormat format = table().plainFiles().get();
    boolean sameNames =
        new HashSet<>(asList(fit.supplied.fieldNames()))
            .containsAll(asList(job.bound().storedSchema().fieldNames()));
    BatchWriter.Factory files =
        format.isParquet() && sameNames
            ? ParquetOutput.of(scope, format, job.bound())
            : format.isOrc() && sameNames
                ? new OrcOutput(scope, format, job.bound())
                : new SparkWriterFactory(scope, format, fit.supplied, fit.sources);
    return new PartFiles(scope, folder, files).write(job);
  }

  @Override
  public void publish() throws IOException {
    if (folder != null) {
      folder.publish();
      table().refresh(requireNonNull(columns).partition);
    } else {
      StoredRows stored = requireNonNull(rows);
      new TableOverwrite(scope, nameParts)
          .replace(Datasets.of(scope.spark(), stored.rows(), stored.schema()));
    }
    table().forgetCachesIn(scope.callersSession());
  }

  @Override
  public String name() {
    return location + (partition.isEmpty() ? "" : " (" + partition + ")");
  }

  @Override
  public void close() {
    if (folder != null) {
      folder.close();
    }
    if (rows != null) {
      rows.close();
    }
  }

  /**
   * Refuses a partition whose folder contains another partition. Every writer deletes the whole
   * content of the folder when it replaces a partition.
   */
  private void requireOwnFolder(SparkTable table, PartitionSpec values) throws IOException {
    Path own = resolve(table.folderOf(values));
    for (Path other : table.otherFolders(values)) {
      if (Storage.contains(own, resolve(other))) {
        throw new FgException(
            "Cannot write to "
                + name()
                + ": its folder also holds another partition, "
                + Storage.show(other)
                + ".");
      }
    }
  }

  private void claim(StagedFolder own, SparkTable table, PartitionSpec values) throws IOException {
    FolderGuard guard = new FolderGuard(own.target(), scope.hadoopConf()).requirePlainFolder();
    boolean wasEmpty = own.contents().isEmpty();
    own.claim(
        () -> {
          // The catalog may not know of files that are there, and another run may have just
          // published.
          if (!scope.get(Options.OVERWRITE)
              && (!table.hasPartition(values) || (wasEmpty && !own.contents().isEmpty()))) {
            guard.requireEmpty();
          }
        });
  }

  /** Returns the job's partition in the key order, spelling and types of an existing table. */
  private PartitionSpec partitionIn(SparkTable table) {
    return PartitionTypes.canonical(
        partition.forTable(table.location(), table.partitionKeys()), table.rows().schema(), zone());
  }

  private Dataset<Row> rowsIn(SparkTable table) {
    Dataset<Row> all = table.rows();
    return all.where(PartitionTypes.condition(partition, all.schema(), zone()));
  }

  private Path resolve(Path path) throws IOException {
    return Storage.resolve(path.toString(), scope.hadoopConf());
  }

  private StagedFolder stagedFolder(Path path) throws IOException {
    return new StagedFolder(resolve(path), scope.hadoopConf(), scope.options());
  }

  private ZoneId zone() {
    return SparkSessions.timeZone(scope.spark());
  }

  private SparkTable table() {
    return new SparkTable(scope.spark(), nameParts);
  }

  private List<String> stampsBelow(Path path) throws IOException {
    List<String> stamps = new ArrayList<>();
    for (FileStatus entry : Storage.visible(Storage.of(path, scope.hadoopConf()), path)) {
      stamps.addAll(
          entry.isDirectory()
              ? stampsBelow(entry.getPath())
              : singletonList(
                  Storage.stamp(entry.getPath(), entry.getLen(), entry.getModificationTime())));
    }
    return stamps;
  }
}
