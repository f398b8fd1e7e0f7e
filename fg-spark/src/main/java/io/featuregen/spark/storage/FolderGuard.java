package io.featuregen.spark.storage;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.option.Options;
import java.io.IOException;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Refuses folders that a run must not replace. */
public final class FolderGuard {
  private static final Pattern JOB_FILE =
      Pattern.compile(
          "part-([mr]-)?\\d{5}.*|_SUCCESS|_fg_.*|_temporary|_(common_)?metadata|_(started|committed)_.*|\\..*\\.crc|\\.DS_Store|\\..*\\.fg-.*");

  private final FileSystem system;
  private final Path folder;

  public FolderGuard(Path folder, Configuration conf) throws IOException {
    this.system = Storage.of(folder, conf);
    this.folder = folder;
  }

  /** Refuses a file, the working directory, and any part of a table that keeps a log. */
  public FolderGuard requirePlainFolder() throws IOException {
    if (Storage.contains(folder, Storage.resolve(".", system.getConf()))) {
      throw refusal("it is, or holds, the working directory. Name a new folder.");
    }
    if (Storage.status(system, folder).filter(status -> !status.isDirectory()).isPresent()) {
      throw refusal("it is a file, and the output is a folder of part files.");
    }
    Path log = TableLog.findAbove(system, folder).orElse(null);
    if (log != null) {
      throw refusal(
          TableLog.at(system, log).get().describe(log)
              + ", whose log alone says which files count. Name another folder, or write to a table"
              + " as table:db.name.");
    }
    return this;
  }

  /** Refuses a folder that holds anything but the output of a job. */
  public FolderGuard requireOnlyJobFiles() throws IOException {
    for (FileStatus entry : Storage.list(system, folder)) {
      String name = entry.getPath().getName();
      if (!JOB_FILE.matcher(name).matches() || !(entry.isFile() || Storage.isHidden(name))) {
        String advice =
            entry.isDirectory() && name.contains("=")
                ? "Pass " + Options.PARTITION + " to write one partition of it."
                : "It is not a job's output, so not even " + Options.OVERWRITE + " replaces it.";
        throw refusal("it holds " + Messages.quote(name) + ". " + advice);
      }
    }
    return this;
  }

  /**
   * Refuses a folder with a visible entry whose name does not match a pattern. {@code what}
   * describes such an entry in the error, after "which is".
   */
  public FolderGuard requireOnly(String pattern, String what) throws IOException {
    for (FileStatus entry : Storage.visible(system, folder)) {
      if (!entry.getPath().getName().matches(pattern)) {
        throw refusal(
            "it holds " + Messages.quote(entry.getPath().getName()) + ", which is " + what + ".");
      }
    }
    return this;
  }

  public void requireEmpty() throws IOException {
    if (!Storage.list(system, folder).isEmpty()) {
      throw new FgException(
          Storage.show(folder) + " already exists. Pass " + Options.OVERWRITE + " to replace it.");
    }
  }

  private FgException refusal(String reason) {
    return new FgException("Cannot write to " + Storage.show(folder) + ": " + reason);
  }
}
