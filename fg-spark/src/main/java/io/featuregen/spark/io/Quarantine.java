package io.featuregen.spark.io;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Names;
import io.featuregen.spark.catalyst.Frames;
import io.featuregen.spark.fs.PartitionValues;
import io.featuregen.spark.fs.StagedFolder;
import io.featuregen.spark.fs.Storage;
import io.featuregen.spark.job.Rejects;
import io.featuregen.spark.job.Tally;
import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.util.Locale;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * The rejected rows of a run. Each task attempt writes a file of its own, and only the files of the
 * attempts that were counted are kept, so rows in = rows out + rows rejected through any retries.
 */
public final class Quarantine implements Closeable {
  private static final String IN_OUTPUT = "_fg_rejected";

  private final StagedFolder folder;
  private final boolean ownsFolder;
  private final RejectFormat format;
  private final Configuration conf;
  private final Broadcast<SerializableConfiguration> sharedConf;

  private Quarantine(StagedFolder folder, boolean ownsFolder, Samples input) throws IOException {
    this.folder = folder;
    this.ownsFolder = ownsFolder;
    SparkSession spark = input.data().sparkSession();
    format = input.rejectFormat();
    conf = format.configure(spark, input.data().schema());
    sharedConf = Frames.context(spark).broadcast(new SerializableConfiguration(conf));
  }

  /** In the output folder, where it is published with the features. */
  public static Quarantine within(StagedFolder output, Samples input) throws IOException {
    return new Quarantine(output, false, input);
  }

  /** In a folder of its own. */
  public static Quarantine at(
      String location,
      PartitionValues partition,
      boolean overwrite,
      Samples input,
      @Nullable StagedFolder output)
      throws IOException {
    Configuration conf = Frames.hadoopConf(input.data().sparkSession());
    Path target = partition.under(Storage.resolve(location, conf));
    if (output != null && target.equals(new Path(output.target(), IN_OUTPUT))) {
      return within(output, input);
    }
    if (output != null
        && (Storage.contains(output.target(), target)
            || Storage.contains(target, output.target()))) {
      throw new FgException(
          "--rejected must lie apart from the output. Without it, rejected rows go to "
              + IN_OUTPUT
              + " in the output folder.");
    }
    requireOnlyRejects(target, conf);
    return new Quarantine(FileSink.claim(location, partition, overwrite, input, conf), true, input);
  }

  /** {@code --overwrite} is meant for the output, so here it replaces nothing but rejected rows. */
  private static void requireOnlyRejects(Path target, Configuration conf) throws IOException {
    FileSystem system = Storage.of(target, conf);
    if (!system.exists(target) || !system.getFileStatus(target).isDirectory()) {
      return;
    }
    for (FileStatus entry : Storage.visible(system, target)) {
      String name = entry.getPath().getName();
      if (!name.matches("part-\\d+\\.(csv|jsonl|parquet)")) {
        throw new FgException(
            "Cannot write rejected rows to "
                + Storage.show(target)
                + ": it holds "
                + Names.quote(name)
                + ", which is no file of rejected rows.");
      }
    }
  }

  public Rejects rejects() {
    URI scratch = folder.scratch().toUri();
    RejectFormat form = format;
    Broadcast<SerializableConfiguration> shared = sharedConf;
    return (schema, partition, attempt) ->
        form.open(attemptFile(new Path(scratch), attempt), shared.value().value(), schema);
  }

  /** Keeps the files that count. This comes before the output is published. */
  public void publish(Tally tally) throws IOException {
    Path kept = ownsFolder ? folder.staging() : new Path(folder.staging(), IN_OUTPUT);
    FileSystem system = kept.getFileSystem(conf);
    for (Map.Entry<Integer, Long> attempt : tally.rejectingAttempts().entrySet()) {
      system.mkdirs(kept);
      Path file =
          new Path(
              kept,
              String.format(Locale.ROOT, "part-%05d%s", attempt.getKey(), format.extension()));
      Storage.rename(system, attemptFile(folder.scratch(), attempt.getValue()), file);
    }
    if (ownsFolder) {
      folder.publish();
    }
  }

  public String name() {
    return Storage.show(ownsFolder ? folder.target() : new Path(folder.target(), IN_OUTPUT));
  }

  @Override
  public void close() throws IOException {
    if (ownsFolder) {
      folder.close();
    }
  }

  private static Path attemptFile(Path scratch, long attempt) {
    return new Path(scratch, "attempt-" + attempt);
  }
}
