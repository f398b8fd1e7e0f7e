package io.featuregen.spark.io;

import static java.util.Objects.requireNonNull;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Names;
import io.featuregen.spark.catalyst.Frames;
import io.featuregen.spark.fs.PartitionValues;
import io.featuregen.spark.fs.StagedFolder;
import io.featuregen.spark.fs.Storage;
import io.featuregen.spark.job.FeatureJob;
import io.featuregen.spark.parquet.ParquetOutput;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A folder of part files, or one partition folder in it. */
public final class FileSink implements DataSink {
  private final String location;
  private final PartitionValues partition;
  private final FileFormat format;
  private final boolean overwrite;
  private @Nullable StagedFolder folder;

  public FileSink(
      String location, PartitionValues partition, FileFormat format, boolean overwrite) {
    this.location = location;
    this.partition = partition;
    this.format = format;
    this.overwrite = overwrite;
  }

  /** A folder that a run may replace, checked and claimed. */
  static StagedFolder claim(
      String location,
      PartitionValues partition,
      boolean overwrite,
      Samples input,
      Configuration conf)
      throws IOException {
    Path root = Storage.resolve(location, conf);
    input.refuseAsTarget(partition.under(root));
    FileSystem system = Storage.of(root, conf);
    if (!partition.isEmpty() && system.exists(root)) {
      for (FileStatus entry : Storage.visible(system, root)) {
        if (!entry.getPath().getName().startsWith(partition.keys().get(0) + "=")) {
          throw new FgException(
              "Cannot add the partition "
                  + partition
                  + " to "
                  + Storage.show(root)
                  + ": it holds "
                  + Names.quote(entry.getPath().getName())
                  + ", which is not such a partition.");
        }
      }
    }
    StagedFolder claimed = new StagedFolder(partition.under(root), conf, overwrite);
    claimed.check();
    claimed.begin();
    return claimed;
  }

  @Override
  public void prepare(SparkSession spark, Samples input, StructType schema) throws IOException {
    folder = claim(location, partition, overwrite, input, Frames.hadoopConf(spark));
  }

  @Override
  public void write(FeatureJob job) throws IOException {
    Path staging = folder().staging();
    switch (format) {
      case PARQUET:
        ParquetOutput.write(job, staging);
        break;
      case ORC:
        job.toDataset().write().orc(staging.toString());
        break;
      case CSV:
        TextOutput.writeCsv(job, staging);
        break;
      case JSONL:
        TextOutput.writeJsonLines(job, staging);
        break;
    }
  }

  @Override
  public void publish() throws IOException {
    folder().publish();
  }

  @Override
  public String name() {
    return partition.isEmpty() ? location : partition.under(new Path(location)).toString();
  }

  @Override
  public StagedFolder folder() {
    return requireNonNull(folder, "not prepared");
  }

  @Override
  public void close() throws IOException {
    if (folder != null) {
      folder.close();
    }
  }
}
