package io.featuregen.spark.storage;

import java.io.IOException;
import java.util.Map;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * Replaces the content of a folder, so that the old content or the new can always be had whole. It
 * changes the folder only while the run holds the folder's lock.
 */
interface Publisher {
  /** Whether a run has begun to publish and has not finished, because it is at work or has died. */
  boolean isUnfinished() throws IOException;

  /** Brings back one whole content, if an earlier run died while it published. */
  void recover(FolderLock lock) throws IOException;

  /**
   * Makes these files the content of the folder.
   *
   * @param files from the path of each within the folder to where it lies now
   * @param work the run's own folder, which holds them
   */
  void publish(Map<String, FileStatus> files, Path work, FolderLock lock) throws IOException;
}
