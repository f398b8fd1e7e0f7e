package io.featuregen.spark.storage;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.Optional;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;

/** The kinds of table whose folder holds a log, which alone says which of its files count. */
public enum TableLog {
  DELTA("a Delta table", "_delta_log"),
  HUDI("a Hudi table", ".hoodie"),
  ICEBERG("an Iceberg table", "metadata"),
  PAIMON("a Paimon table", "schema"),
  STREAM("the output of a Spark stream", "_spark_metadata");

  private final String description;
  private final String marker;

  TableLog(String description, String marker) {
    this.description = description;
    this.marker = marker;
  }

  /** The kind of log that this folder is, if any. */
  public static Optional<TableLog> at(FileSystem system, Path folder) throws IOException {
    for (TableLog log : values()) {
      if (log.marker.equals(folder.getName()) && log.isLog(system, folder)) {
        return Optional.of(log);
      }
    }
    return Optional.empty();
  }

  /** The log in this folder or in the nearest one above it, if any. */
  public static Optional<Path> findAbove(FileSystem system, Path start) throws IOException {
    for (Path folder = start; folder != null; folder = folder.getParent()) {
      for (TableLog log : values()) {
        Path candidate = new Path(folder, log.marker);
        try {
          if (system.exists(candidate) && log.isLog(system, candidate)) {
            return Optional.of(candidate);
          }
        } catch (AccessControlException | AccessDeniedException e) {
          // A user may have no rights above their own folder.
          return Optional.empty();
        }
      }
    }
    return Optional.empty();
  }

  /** Says what the folder of a log is. */
  public String describe(Path log) {
    return Storage.show(log.getParent()) + " is " + description;
  }

  /** Two markers are ordinary words, so their content must bear them out. */
  private boolean isLog(FileSystem system, Path folder) throws IOException {
    if (this != ICEBERG && this != PAIMON) {
      return true;
    }
    String pattern =
        this == ICEBERG ? ".*\\.metadata\\.json(\\.gz)?|version-hint\\.text" : "schema-\\d+";
    return Storage.list(system, folder).stream()
        .anyMatch(entry -> entry.getPath().getName().matches(pattern));
  }
}
