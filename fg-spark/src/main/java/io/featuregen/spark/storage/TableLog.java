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

  /**
   * Returns the kind of table whose log is the given folder, or empty if the folder is not a log.
   */
  public static Optional<TableLog> at(FileSystem system, Path folder) throws IOException {
    for (TableLog log : values()) {
      if (log.marker.equals(folder.getName()) && log.isLog(system, folder)) {
        return Optional.of(log);
      }
    }
    return Optional.empty();
  }

  /** Returns the log folder of the nearest table at or above {@code start}, if there is one. */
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

  /**
   * Returns a phrase for messages that names the table's folder and its kind, such as "/data/t is a
   * Delta table".
   */
  public String describe(Path log) {
    return Storage.show(log.getParent()) + " is " + description;
  }

  /**
   * Whether a folder with this kind's marker name really is a log. The markers of Iceberg and
   * Paimon are ordinary words, so the folder's content must confirm them.
   */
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
