package io.featuregen.spark.storage;

import java.io.IOException;
import java.util.Map;
import java.util.UUID;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Swaps whole folders, on a file system that renames them atomically. */
final class RenamePublisher implements Publisher {
  private final FileSystem system;
  private final Path target;
  private final Path old;

  RenamePublisher(FileSystem system, Path target) {
    this.system = system;
    this.target = target;
    this.old = Storage.sibling(target, "." + target.getName() + ".fg-old");
  }

  /** Where the old content lies between the two renames. */
  Path old() {
    return old;
  }

  /**
   * Between the two renames there is no target, and the old content is whole under another name.
   */
  @Override
  public void recover() throws IOException {
    if (system.exists(old) && !system.exists(target)) {
      Storage.rename(system, old, target);
    }
  }

  @Override
  public void publish(Map<String, Path> files, Path work) throws IOException {
    Path content = new Path(work, "content");
    system.mkdirs(content);
    for (Map.Entry<String, Path> file : files.entrySet()) {
      Path destination = Storage.child(content, file.getKey());
      system.mkdirs(destination.getParent());
      Storage.rename(system, file.getValue(), destination);
    }
    system.create(new Path(content, StagedFolder.SUCCESS)).close();
    recover();
    discardOld(work);
    if (system.exists(target)) {
      Storage.rename(system, target, old);
    }
    try {
      Storage.rename(system, content, target);
    } finally {
      recover();
    }
    discardOld(work);
  }

  /** By a rename, so that a half-deleted folder can never be taken for the old content. */
  private void discardOld(Path work) throws IOException {
    if (system.exists(old)) {
      Storage.rename(system, old, new Path(work, "discarded-" + UUID.randomUUID()));
    }
  }
}
