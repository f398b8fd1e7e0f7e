package io.featuregen.spark.storage;

import io.featuregen.core.error.FgException;
import java.io.IOException;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * Publishes by swapping whole folders, on a file system that renames folders atomically. One rename
 * sets the old folder aside, and a second puts the new folder in its place.
 */
final class RenamePublisher implements Publisher {
  static final String OLD = ".fg-old";

  private final FileSystem system;
  private final Path target;
  private final Path old;

  RenamePublisher(FileSystem system, Path target) {
    this.system = system;
    this.target = target;
    this.old = Storage.sibling(target, "." + target.getName() + OLD);
  }

  /** Returns the path to which the old folder is renamed before the new folder takes its place. */
  Path old() {
    return old;
  }

  /**
   * Whether a swap is half done: the target is missing, and its complete old content has been set
   * aside under another name.
   */
  @Override
  public boolean isUnfinished() throws IOException {
    return system.exists(old) && !system.exists(target);
  }

  @Override
  public void recover(FolderLock lock) throws IOException {
    if (isUnfinished()) {
      rename(old, target, lock);
    }
  }

  @Override
  public void publish(Map<String, FileStatus> files, Path work, FolderLock lock)
      throws IOException {
    Path content = new Path(work, "content");
    Set<Path> folders = new HashSet<>();
    for (Map.Entry<String, FileStatus> file : files.entrySet()) {
      Path destination = Storage.child(content, file.getKey());
      if (folders.add(destination.getParent())) {
        system.mkdirs(destination.getParent());
      }
      Storage.rename(system, file.getValue().getPath(), destination);
    }
    system.create(new Path(content, StagedFolder.SUCCESS)).close();
    discardOld(work, lock);
    if (system.exists(target)) {
      rename(target, old, lock);
    }
    rename(content, target, lock);
    discardOld(work, lock);
  }

  /**
   * Moves the replaced folder into a work folder, to be deleted with it. If it were deleted in
   * place, a half-deleted folder could be taken for the complete old content.
   */
  void discardOld(Path work, FolderLock lock) throws IOException {
    if (system.exists(old)) {
      system.mkdirs(work);
      rename(old, new Path(work, "discarded-" + UUID.randomUUID()), lock);
    }
  }

  /**
   * Renames a folder, and refuses a destination that exists, since Hadoop would move the source
   * into it.
   */
  private void rename(Path from, Path to, FolderLock lock) throws IOException {
    if (system.exists(to)) {
      throw new FgException(
          "Cannot publish "
              + Storage.show(target)
              + ": another program has just created "
              + Storage.show(to)
              + ".");
    }
    lock.requireHeld();
    Storage.rename(system, from, to);
  }
}
