package io.featuregen.spark.connector.files;

import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.storage.FolderGuard;
import io.featuregen.spark.storage.StagedFolder;
import io.featuregen.spark.storage.Storage;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;

/**
 * Locates and claims the folders that a run replaces: those of its output and of its rejected rows.
 */
public final class OutputFolders {
  private OutputFolders() {}

  /** Returns the folder of the job's partition under a location. */
  public static StagedFolder at(JobScope scope, String location) throws IOException {
    return new StagedFolder(
        scope.options().partition().under(Storage.resolve(location, scope.hadoopConf())),
        scope.hadoopConf(),
        scope.options());
  }

  /** Checks that the run may replace a folder, and claims it. */
  public static void claim(JobScope scope, StagedFolder folder, SourceTable input)
      throws IOException {
    input.locations().refuseAsTarget(folder.target());
    folder.recover();
    FolderGuard guard = new FolderGuard(folder.target(), scope.hadoopConf()).requirePlainFolder();
    List<String> keys = scope.options().partition().keys();
    Path parent = folder.target();
    for (int level = keys.size() - 1; level >= 0; level--) {
      parent = parent.getParent();
      new FolderGuard(parent, scope.hadoopConf())
          .requireOnly(
              Pattern.quote(keys.get(level)) + "=.*", "not a partition by " + keys.get(level));
    }
    folder.claim(
        () -> {
          guard.requireOnlyJobFiles();
          if (!scope.get(Options.OVERWRITE)) {
            guard.requireEmpty();
          }
        });
  }
}
