package io.featuregen.spark.storage;

import static java.util.stream.Collectors.toSet;

import io.featuregen.core.error.FgException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Refuses to read a folder that a run is publishing, or was publishing when it died. */
public final class UnfinishedOutputs {
  private UnfinishedOutputs() {}

  /**
   * Returns the name under which a folder's old content is set aside while a run swaps in the new
   * content.
   */
  public static String setAsideName(String name) {
    return "." + name + RenamePublisher.OLD;
  }

  /**
   * Reverses {@link #setAsideName}: returns the folder whose old content is at {@code path}, or
   * empty if the path has no such name.
   */
  public static Optional<Path> setAsideFrom(Path path) {
    String name = path.getName();
    int end = name.length() - RenamePublisher.OLD.length();
    return name.startsWith(".") && name.endsWith(RenamePublisher.OLD) && end > 1
        ? Optional.of(Storage.sibling(path, name.substring(1, end)))
        : Optional.empty();
  }

  /**
   * Checks the listing of a folder. Throws if the folder holds a journal, or if a subfolder that
   * would be read is missing because it has been set aside.
   *
   * @param isRead whether a subfolder would be read
   */
  public static void refuseAmong(Path folder, List<FileStatus> entries, Predicate<Path> isRead) {
    Set<String> names = entries.stream().map(entry -> entry.getPath().getName()).collect(toSet());
    if (names.contains(StagedFolder.JOURNAL)) {
      throw mixed(folder);
    }
    for (FileStatus entry : entries) {
      Path missing = setAsideFrom(entry.getPath()).orElse(null);
      if (missing != null && !names.contains(missing.getName()) && isRead.test(missing)) {
        throw missing(missing);
      }
    }
  }

  /**
   * Refuses a folder that holds a publishing journal, and so may have a mix of old and new files.
   */
  public static void refuseIfMixed(FileSystem system, Path folder) throws IOException {
    if (new JournalPublisher(system, folder).isUnfinished()) {
      throw mixed(folder);
    }
  }

  /** Refuses a folder that is missing because a publishing run has set it aside. */
  public static void refuseIfSetAside(FileSystem system, Path folder) throws IOException {
    if (!folder.isRoot() && new RenamePublisher(system, folder).isUnfinished()) {
      throw missing(folder);
    }
  }

  /** Returns the error for a folder that is missing because a publishing run has set it aside. */
  public static FgException missing(Path folder) {
    return unfinished(folder, "its rows would be missing");
  }

  private static FgException mixed(Path folder) {
    return unfinished(folder, "it may hold a mix of files");
  }

  private static FgException unfinished(Path folder, String consequence) {
    return new FgException(
        "A run has not finished publishing "
            + Storage.show(folder)
            + ", so "
            + consequence
            + ". Wait for it, or run that job again if it has died.");
  }
}
