package io.featuregen.spark.storage;

import java.io.IOException;
import java.util.Map;
import org.apache.hadoop.fs.Path;

/** Replaces the content of a folder, so that the old content or the new can always be had whole. */
interface Publisher {
  /** Brings back one whole content, if an earlier run died while it published. */
  void recover() throws IOException;

  /**
   * Makes these files the content of the folder.
   *
   * @param files from the path of each within the folder to where it lies now
   * @param work the run's own folder, which holds them
   */
  void publish(Map<String, Path> files, Path work) throws IOException;
}
