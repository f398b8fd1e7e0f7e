package io.featuregen.spark.run;

import io.featuregen.core.FgOptions;
import io.featuregen.core.error.FgException;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.connector.Target;
import io.featuregen.spark.connector.files.OutputFolders;
import io.featuregen.spark.exec.BoundJob;
import io.featuregen.spark.exec.JobCounts;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.RejectFormat;
import io.featuregen.spark.exec.RejectSink;
import io.featuregen.spark.exec.Reserve;
import io.featuregen.spark.exec.SharedConf;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.exec.UnreadableColumn;
import io.featuregen.spark.format.parquet.ParquetRejects;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.storage.FolderGuard;
import io.featuregen.spark.storage.StagedFolder;
import io.featuregen.spark.storage.Storage;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The rejected rows of a run. Each attempt at a partition writes a file of its own, and only the
 * files of the attempts that were counted are kept, so rows in = rows out + rows rejected through
 * any retries.
 */
final class Quarantine implements Closeable {
  private static final String IN_OUTPUT = "_fg_rejected";

  private final StagedFolder folder;
  private final boolean ownsFolder;
  private final Sink sink;

  private Quarantine(JobScope scope, StagedFolder folder, boolean ownsFolder, RejectFormat format) {
    this.folder = folder;
    this.ownsFolder = ownsFolder;
    this.sink = new Sink(format, folder.staging().toUri(), scope.sharedConf());
  }

  /**
   * Returns the columns that a run reads: all columns if it may have to keep rejected rows whole,
   * and otherwise only the needed ones.
   */
  static List<String> columnsRead(
      JobScope scope, SourceTable source, BoundJob bound, Target target) {
    boolean hasFolder = scope.options().has(Options.REJECTED) || target.folder().isPresent();
    return hasFolder
            && mayReject(source, bound)
            && source.rejectFormat().map(RejectFormat::needsAllColumns).orElse(true)
        ? bound.allColumns()
        : bound.neededColumns();
  }

  /**
   * Returns the quarantine of a run. Returns null if the run cannot reject rows, or if it has no
   * folder for the few rows that the default policy might reject.
   */
  static @Nullable Quarantine of(JobScope scope, SourceTable source, BoundJob bound, Target target)
      throws IOException {
    if (!mayReject(source, bound)) {
      return null;
    }
    StagedFolder output = target.folder().orElse(null);
    StagedFolder own =
        scope.options().has(Options.REJECTED) ? ownFolder(scope, source, output) : null;
    StagedFolder folder = own != null ? own : output;
    if (folder == null) {
      if (bound.handler().options().onBadValue() == FgOptions.OnBadValue.QUARANTINE) {
        throw new FgException(
            "A table has no folder for rejected rows. Name one with " + Options.REJECTED + ".");
      }
      return null;
    }
    Optional<RejectFormat> text = source.rejectFormat();
    UnreadableColumn.problems(source.schema())
        .forEach(problem -> scope.warn("rejected rows lack a column. " + problem));
    return new Quarantine(
        scope,
        folder,
        own != null,
        text.isPresent()
            ? text.get()
            : new ParquetRejects(scope, SparkTypes.select(source.schema(), bound.allColumns())));
  }

  /**
   * Clears what earlier runs left beside the folder of {@code --rejected}, for a run that is
   * skipped.
   */
  static void clearLeftovers(JobScope scope) throws IOException {
    if (scope.options().has(Options.REJECTED)) {
      OutputFolders.at(scope, scope.get(Options.REJECTED)).clearLeftovers();
    }
  }

  private static boolean mayReject(SourceTable source, BoundJob bound) {
    FgOptions.OnBadValue policy = bound.handler().options().onBadValue();
    return policy == FgOptions.OnBadValue.QUARANTINE
        || (policy == FgOptions.OnBadValue.DEFAULT
            && (source.canBeMalformed()
                || bound.hasLabels()
                || !bound.reservedText().isEmpty()
                || bound.reserves().stream().map(Reserve::column).anyMatch(source::canBeInexact)));
  }

  /**
   * Checks and claims the folder of {@code --rejected}. Returns null if that is the usual folder
   * inside the output. {@code --overwrite} is meant for the output, so here it replaces nothing but
   * files of rejected rows.
   */
  private static @Nullable StagedFolder ownFolder(
      JobScope scope, SourceTable source, @Nullable StagedFolder output) throws IOException {
    StagedFolder folder = OutputFolders.at(scope, scope.get(Options.REJECTED));
    Path path = folder.target();
    if (output != null && path.equals(new Path(output.target(), IN_OUTPUT))) {
      return null;
    }
    if (output != null
        && (Storage.contains(output.target(), path) || Storage.contains(path, output.target()))) {
      throw new FgException(
          Options.REJECTED
              + " must lie apart from the output. Without it, rejected rows go to "
              + IN_OUTPUT
              + " in the output folder.");
    }
    folder.recover();
    new FolderGuard(path, scope.hadoopConf())
        .requirePlainFolder()
        .requireOnly(
            "part-\\d+(-rejected-[\\w-]+)?\\.(csv|jsonl|parquet)", "no file of rejected rows");
    OutputFolders.claim(scope, folder, source);
    return folder;
  }

  RejectSink sink() {
    return sink;
  }

  /**
   * Keeps the files of the task attempts that were counted. Call this before the output is
   * published.
   */
  void publish(JobCounts counts) throws IOException {
    counts
        .rejectingAttempts()
        .forEach(
            (partition, attempt) ->
                folder.add(
                    String.format(
                        Locale.ROOT,
                        "%spart-%05d-rejected-%s%s",
                        ownsFolder ? "" : IN_OUTPUT + "/",
                        partition,
                        folder.runId(),
                        sink.format.extension()),
                    sink.file(partition, attempt)));
    if (ownsFolder) {
      folder.publish();
    }
  }

  String name() {
    return Storage.show(ownsFolder ? folder.target() : new Path(folder.target(), IN_OUTPUT));
  }

  @Override
  public void close() {
    if (ownsFolder) {
      folder.close();
    }
  }

  private static final class Sink implements RejectSink {
    private static final long serialVersionUID = 1L;
    private final RejectFormat format;
    private final URI staging;
    private final SharedConf conf;

    Sink(RejectFormat format, URI staging, SharedConf conf) {
      this.format = format;
      this.staging = staging;
      this.conf = conf;
    }

    @Override
    public Writer open(StructType schema, int partition, long attempt) throws IOException {
      return format.open(file(partition, attempt), conf.get(), schema);
    }

    @Override
    public boolean needsAllColumns() {
      return format.needsAllColumns();
    }

    /**
     * Returns the staged file of an attempt at a partition. The name has both numbers, since one
     * attempt may work on several partitions.
     */
    Path file(int partition, long attempt) {
      return new Path(new Path(staging), "rejected-" + partition + "-" + attempt);
    }
  }
}
