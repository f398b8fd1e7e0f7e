package io.featuregen.spark.connector.catalog;

import static java.util.Arrays.asList;
import static java.util.Objects.requireNonNull;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.catalyst.Datasets;
import io.featuregen.spark.catalyst.SparkFileFormat;
import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.catalyst.SparkTable;
import io.featuregen.spark.connector.PartitionTypes;
import io.featuregen.spark.connector.Target;
import io.featuregen.spark.connector.files.PartFiles;
import io.featuregen.spark.exec.Binding;
import io.featuregen.spark.exec.FeatureJob;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.format.BatchWriter;
import io.featuregen.spark.format.SparkWriterFactory;
import io.featuregen.spark.format.parquet.ParquetOutput;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.PartitionSpec;
import io.featuregen.spark.storage.FolderGuard;
import io.featuregen.spark.storage.InputLocations;
import io.featuregen.spark.storage.StagedFolder;
import io.featuregen.spark.storage.Storage;
import java.io.IOException;
import java.time.ZoneId;
import java.util.HashSet;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * A table of Spark's catalog as a target. One that is a plain folder of files is published as a
 * folder is. For any other, the rows are computed onto the executors' disks first, so that a bad
 * value fails the run before the table is touched.
 */
final class CatalogTarget implements Target {
  private final JobScope scope;
  private final String location;
  private final List<String> nameParts;
  private final PartitionSpec partition;

  /** The folder of the partition, if the table is nothing but files. */
  private @Nullable StagedFolder folder;

  private @Nullable TableColumns columns;
  private @Nullable Dataset<Row> rows;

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
      PartitionSpec own =
          PartitionTypes.canonical(
              partition.forTable(table.location(), table.partitionKeys()),
              table.rows().schema(),
              zone());
      folder = stagedFolder(table.folderOf(own));
      if (folder.recover()) {
        table.refresh(own);
      }
    }
  }

  @Override
  public void prepare(SourceTable input, Binding binding) throws IOException {
    SparkTable table = table();
    if (folder == null) {
      PartFiles.refuseFileCount(scope, name());
    }
    InputLocations inputs = input.locations();
    inputs.refuseAsTarget(table.location());
    if (!table.exists()) {
      return;
    }
    table.folder().ifPresent(inputs::refuseAsTarget);
    if (scope.get(Options.RECREATE)) {
      table.otherFolders(PartitionSpec.NONE).forEach(inputs::refuseAsTarget);
      return;
    }
    TableColumns fit = new TableColumns(table, binding.storedSchema(), partition, zone());
    columns = fit;
    if (table.isV1()) {
      inputs.refuseAsTarget(table.folderOf(fit.partition));
    }
    if (!scope.get(Options.OVERWRITE) && isWritten()) {
      throw new FgException(name() + " already holds rows. Pass --overwrite to replace them.");
    }
    if (folder != null) {
      claim(folder, table, fit.partition);
    } else {
      TableOverwrite.check(table, fit.partition);
    }
  }

  @Override
  public boolean isWritten() {
    SparkTable table = table();
    return table.exists()
        && !table
            .rows()
            .where(PartitionTypes.condition(partition, table.rows().schema(), zone()))
            .isEmpty();
  }

  @Override
  public void write(FeatureJob job) throws IOException {
    if (folder == null) {
      rows = Datasets.of(scope.spark(), job.storedRows(), job.binding().storedSchema());
      return;
    }
    TableColumns fit = requireNonNull(columns);
    SparkFileFormat format = table().plainFiles().get();
    boolean sameNames =
        new HashSet<>(asList(fit.supplied.fieldNames()))
            .containsAll(asList(job.binding().storedSchema().fieldNames()));
    BatchWriter.Factory files =
        format.isParquet() && sameNames
            ? ParquetOutput.of(scope, format, job.binding())
            : new SparkWriterFactory(scope, format, fit.supplied, fit.sources);
    new PartFiles(scope, folder, files).write(job);
  }

  @Override
  public void publish() throws IOException {
    if (folder != null) {
      folder.publish();
      table().refresh(requireNonNull(columns).partition);
    } else {
      new TableOverwrite(scope, nameParts).replace(requireNonNull(rows));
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
  }

  private void claim(StagedFolder own, SparkTable table, PartitionSpec values) throws IOException {
    for (Path other : table.otherFolders(values)) {
      if (Storage.contains(own.target(), Storage.resolve(other.toString(), scope.hadoopConf()))) {
        throw new FgException(
            "Cannot write to "
                + name()
                + ": its folder also holds another partition, "
                + Storage.show(other)
                + ".");
      }
    }
    FolderGuard guard = new FolderGuard(own.target(), scope.hadoopConf()).requirePlainFolder();
    if (!scope.get(Options.OVERWRITE) && !table.hasPartition(values)) {
      // The catalog does not know of the files that may be there.
      guard.requireEmpty();
    }
    own.begin();
  }

  private StagedFolder stagedFolder(Path path) throws IOException {
    return new StagedFolder(
        Storage.resolve(path.toString(), scope.hadoopConf()), scope.hadoopConf(), scope.options());
  }

  private ZoneId zone() {
    return SparkSessions.timeZone(scope.spark());
  }

  private SparkTable table() {
    return new SparkTable(scope.spark(), nameParts);
  }
}
