package io.featuregen.spark.fs;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Names;
import java.io.Closeable;
import java.io.IOException;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * A folder that is written aside and then swapped in. At every moment the old content or the new is
 * whole, under the folder's name or, between the two renames, under one that the next run restores.
 */
public final class StagedFolder implements Closeable {
  private static final Pattern JOB_FILE =
      Pattern.compile(
          "part-([mr]-)?\\d{5}.*|_SUCCESS|_fg_.*|_temporary|_(common_)?metadata|_(started|committed)_.*|\\..*\\.crc|\\.DS_Store|\\..*\\.fg-.*");

  private final FileSystem system;
  private final Path target;
  private final Path old;
  private final String workPrefix;
  private final Path work;
  private final boolean overwrite;

  public StagedFolder(Path target, Configuration conf, boolean overwrite) throws IOException {
    if (target.isRoot()) {
      throw new FgException(
          "Cannot write to " + Storage.show(target) + ": it is the root of its file system.");
    }
    this.system = Storage.of(target, conf);
    this.target = target;
    this.overwrite = overwrite;
    old = Storage.sibling(target, "." + target.getName() + ".fg-old");
    workPrefix = "." + target.getName() + ".fg-new-";
    work = Storage.sibling(target, workPrefix + UUID.randomUUID());
  }

  /** Puts back the old content if an earlier run died in mid-swap. */
  public void restore() throws IOException {
    if (system.exists(old) && !system.exists(target)) {
      Storage.rename(system, old, target);
    }
  }

  /** Refuses a target that may not be replaced. */
  public void check() throws IOException {
    restore();
    String shown = Storage.show(target);
    if (Storage.contains(target, Storage.resolve(".", system.getConf()))) {
      throw new FgException(
          "Cannot write to "
              + shown
              + ": it is, or holds, the working directory. Name a new folder.");
    }
    if (!system.exists(target)) {
      return;
    }
    if (!system.getFileStatus(target).isDirectory()) {
      throw new FgException(
          "Cannot write to " + shown + ": it is a file, and the output is a folder of part files.");
    }
    FileStatus[] entries = system.listStatus(target);
    for (FileStatus entry : entries) {
      requireJobFile(entry);
    }
    if (entries.length > 0 && !overwrite) {
      throw new FgException(shown + " already exists. Pass --overwrite to replace it.");
    }
  }

  /** Clears what earlier runs left, and claims the folder for this one. */
  public void begin() throws IOException {
    restore();
    if (system.exists(target.getParent())) {
      for (FileStatus leftover :
          system.listStatus(target.getParent(), path -> path.getName().startsWith(workPrefix))) {
        system.delete(claim(leftover.getPath()), false);
        system.delete(leftover.getPath(), true);
      }
    }
    system.create(claim(work)).close();
    if (system.exists(old)) {
      discardOld();
    }
  }

  /** Where the new content is written. It does not exist at first. */
  public Path staging() {
    return new Path(work, "content");
  }

  /** A place for files that are not published. */
  public Path scratch() {
    return new Path(work, "scratch");
  }

  public Path target() {
    return target;
  }

  public void publish() throws IOException {
    if (!system.exists(claim(work))) {
      throw new FgException(
          "Another run has started to write "
              + Storage.show(target)
              + ", so this one publishes nothing.");
    }
    system.mkdirs(staging());
    if (system.exists(target)) {
      Storage.rename(system, target, old);
    }
    try {
      Storage.rename(system, staging(), target);
    } finally {
      restore();
    }
    if (system.exists(old)) {
      discardOld();
    }
  }

  @Override
  public void close() throws IOException {
    system.delete(work, true);
  }

  /** By a rename, so that a half-deleted folder can never be taken for the old content. */
  private void discardOld() throws IOException {
    Storage.rename(system, old, new Path(work, "discarded-" + UUID.randomUUID()));
  }

  private static Path claim(Path workFolder) {
    return new Path(workFolder, "claim");
  }

  private void requireJobFile(FileStatus entry) {
    String name = entry.getPath().getName();
    if (JOB_FILE.matcher(name).matches() && (entry.isFile() || Storage.isHidden(name))) {
      return;
    }
    String advice =
        entry.isDirectory() && name.contains("=")
            ? "Pass --partition to write one partition of it."
            : "It is not a job's output, so not even --overwrite replaces it.";
    throw new FgException(
        "Cannot write to "
            + Storage.show(target)
            + ": it holds "
            + Names.quote(name)
            + ". "
            + advice);
  }
}
