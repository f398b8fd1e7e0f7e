package io.featuregen.spark.storage;

import java.io.IOException;
import java.util.Map;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * Replaces the content of a folder, so that either the old content or the new can always be
 * recovered in full. A publisher changes the folder only while the run holds the folder's lock.
 */
interface Publisher {
  /**
   * Whether a run has begun to publish the folder and has not finished, because it is still at work
   * or has died.
   */
  boolean isUnfinished() throws IOException;

  /**
   * Restores the folder to either its complete old content or its complete new content, if an
   * earlier run died while publishing.
   */
  void recover(FolderLock lock) throws IOException;

  /**
   * Makes the given files the content of the folder.
   *
   * @param files maps each file's path within the folder to the staged file
   * @param work the run's own work folder, which holds the staged files
   */
  void publish(Map<String, FileStatus> files, Path work, FolderLock lock) throws IOException;
}
