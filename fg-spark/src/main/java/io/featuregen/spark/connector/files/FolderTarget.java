package io.featuregen.spark.connector.files;

import io.featuregen.core.plan.Layout;
import io.featuregen.spark.catalyst.SparkFileFormat;
import io.featuregen.spark.connector.Target;
import io.featuregen.spark.exec.BoundJob;
import io.featuregen.spark.exec.FeatureJob;
import io.featuregen.spark.exec.JobCounts;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.format.BatchWriter;
import io.featuregen.spark.format.csv.CsvOutput;
import io.featuregen.spark.format.csv.RtpLineOutput;
import io.featuregen.spark.format.jsonl.JsonOutput;
import io.featuregen.spark.format.orc.OrcOutput;
import io.featuregen.spark.format.parquet.ParquetOutput;
import io.featuregen.spark.option.FileFormat;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.PartitionSpec;
import io.featuregen.spark.storage.StagedFolder;
import io.featuregen.spark.storage.Storage;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** A target that is a folder of part files, or one partition folder inside such a folder. */
final class FolderTarget implements Target {
  private final JobScope scope;
  private final String location;
  private final PartitionSpec partition;
  private final StagedFolder folder;

  FolderTarget(JobScope scope, String location) throws IOException {
    this.scope = scope;
    this.location = location;
    partition = scope.options().partition();
    folder = OutputFolders.at(scope, location);
  }

  @Override
  public void recover() throws IOException {
    folder.recover();
  }

  @Override
  public void prepare(SourceTable input, BoundJob bound) throws IOException {
    OutputFolders.claim(scope, folder, input);
  }

  @Override
  public boolean isWritten() throws IOException {
    return folder.isPublished();
  }

  @Override
  public JobCounts write(FeatureJob job) throws IOException {
    FileFormat format = scope.get(Options.OUTPUT_FORMAT);
    return new PartFiles(scope, folder, writer(format, job.bound())).write(job);
  }

  @Override
  public void publish() throws IOException {
    folder.publish();
  }

  @Override
  public String name() {
    return partition.isEmpty()
        ? location
        : location.replaceFirst("/+$", "") + "/" + partition.folderName();
  }

  @Override
  public String identity() {
    return Storage.show(folder.target());
  }

  @Override
  public Optional<List<String>> contents() throws IOException {
    return Optional.of(folder.contents());
  }

  @Override
  public Optional<StagedFolder> folder() {
    return Optional.of(folder);
  }

  @Override
  public void close() {
    folder.close();
  }

  private BatchWriter.Factory writer(FileFormat format, BoundJob bound) throws IOException {
    switch (format) {
      case PARQUET:
        return ParquetOutput.of(scope, SparkFileFormat.parquet(), bound);
      case ORC:
        return new OrcOutput(scope, SparkFileFormat.orc(), bound);
      case CSV:
        return bound.layout() == Layout.MERGED_LINE
            ? new RtpLineOutput(scope, bound)
            : new CsvOutput(scope, bound);
      case JSONL:
        return new JsonOutput(scope, bound);
    }
    throw new AssertionError(format);
  }
}
