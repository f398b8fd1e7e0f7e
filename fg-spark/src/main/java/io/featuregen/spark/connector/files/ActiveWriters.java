package io.featuregen.spark.connector.files;

import static java.util.Collections.emptyList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.text.Messages;
import io.featuregen.spark.storage.PartitionFolder;
import io.featuregen.spark.storage.StagedFolder;
import io.featuregen.spark.storage.Storage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * Looks for signs that another job is still writing the folders of an input, or died while writing
 * them.
 */
final class ActiveWriters {
  private static final Pattern WORK_IN_PROGRESS =
      Pattern.compile("_temporary|\\.(spark|hive)-staging.*|.*\\._COPYING_");

  private final FileSystem system;
  private final List<String> warnings = new ArrayList<>();

  /** For each folder that was inspected, its partition folders. */
  private final Map<Path, List<Path>> partitions = new HashMap<>();

  ActiveWriters(FileSystem system) {
    this.system = system;
  }

  /**
   * Checks the listing of a folder for signs of a writer. A parent must be inspected before its
   * subfolders.
   */
  void inspect(Path folder, List<FileStatus> entries) throws IOException {
    List<String> names = entries.stream().map(entry -> entry.getPath().getName()).collect(toList());
    partitions.put(
        folder,
        entries.stream()
            .filter(FileStatus::isDirectory)
            .map(FileStatus::getPath)
            .filter(
                path ->
                    !Storage.isHidden(path.getName())
                        && PartitionFolder.parse(path.getName()).isPresent())
            .collect(toList()));
    Optional<String> work =
        names.stream().filter(name -> WORK_IN_PROGRESS.matcher(name).matches()).findFirst();
    if (work.isPresent()) {
      warn(folder, "it holds " + Messages.quote(work.get()));
    } else if (!names.contains(StagedFolder.SUCCESS) && hasMarkedNeighbour(folder)) {
      warn(folder, "it has no _SUCCESS, unlike the partition beside it");
    }
  }

  List<String> warnings() {
    return warnings;
  }

  /**
   * Returns whether the neighbouring partition folder has a {@code _SUCCESS} file. Many writers
   * leave none, so a missing one is suspicious only beside a partition that has one.
   */
  private boolean hasMarkedNeighbour(Path folder) throws IOException {
    List<Path> siblings = partitions.getOrDefault(folder.getParent(), emptyList());
    int index = Collections.binarySearch(siblings, folder);
    return index >= 0
        && siblings.size() > 1
        && system.exists(new Path(siblings.get(index == 0 ? 1 : index - 1), StagedFolder.SUCCESS));
  }

  private void warn(Path folder, String sign) {
    warnings.add(
        "a job may still be writing the input "
            + Storage.show(folder)
            + ", so rows may be missing: "
            + sign
            + ".");
  }
}
