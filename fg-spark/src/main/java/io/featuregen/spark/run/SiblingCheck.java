package io.featuregen.spark.run;

import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.text.Messages;
import io.featuregen.spark.exec.BoundJob;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.option.PartitionSpec;
import io.featuregen.spark.report.RunReport;
import io.featuregen.spark.storage.Storage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * Warns if a partition is written with another hash or schema than its sibling partitions, which a
 * trainer would read together with it.
 */
final class SiblingCheck {
  private static final int MAX_SIBLINGS = 8;

  private final JobScope scope;
  private final BoundJob bound;

  SiblingCheck(JobScope scope, BoundJob bound) {
    this.scope = scope;
    this.bound = bound;
  }

  /**
   * Compares the run with the reports of the nearest sibling partitions, except those that the
   * current backfill rewrites.
   */
  void warn(Path folder, List<PartitionSpec> rewritten) throws IOException {
    Path root = folder;
    int depth = 0;
    for (; root.getName().contains("="); depth++) {
      root = root.getParent();
    }
    Set<Path> passedOver = new HashSet<>(singletonList(folder));
    for (PartitionSpec day : rewritten) {
      passedOver.add(day.under(root));
    }
    List<String> otherHash = new ArrayList<>();
    List<String> otherSchema = new ArrayList<>();
    String hash = Messages.name(bound.handler().options().hash());
    for (Path sibling : nearest(root, depth, folder, passedOver)) {
      RunReport.find(new Path(sibling, RunReport.NAME + ".json"), scope.hadoopConf())
          .ifPresent(
              report -> {
                if (!report.setting("hash").equals(hash)) {
                  otherHash.add(Storage.show(sibling));
                }
                report
                    .firstSchemaDifference(bound.storedSchema())
                    .ifPresent(
                        difference -> otherSchema.add(Storage.show(sibling) + ": " + difference));
              });
    }
    otherHash.stream()
        .findFirst()
        .ifPresent(
            sibling ->
                scope.warn(
                    "this run writes with the "
                        + hash
                        + " hash, but "
                        + sibling
                        + " has another hash. One model cannot be trained on both."));
    otherSchema.stream()
        .findFirst()
        .ifPresent(
            difference -> scope.warn("this run writes another schema than " + difference + "."));
  }

  private List<Path> nearest(Path parent, int depth, Path own, Set<Path> passedOver)
      throws IOException {
    if (depth == 0) {
      return passedOver.contains(parent) ? emptyList() : singletonList(parent);
    }
    List<Path> folders =
        Storage.visible(Storage.of(parent, scope.hadoopConf()), parent).stream()
            .filter(FileStatus::isDirectory)
            .map(entry -> Storage.child(parent, entry.getPath().getName()))
            .filter(path -> !passedOver.contains(path))
            .collect(toList());
    long before = folders.stream().filter(path -> path.compareTo(own) < 0).count();
    List<Path> found = new ArrayList<>();
    for (int i = (int) Math.max(0, before - MAX_SIBLINGS / 2);
        i < folders.size() && found.size() < MAX_SIBLINGS;
        i++) {
      found.addAll(
          nearest(folders.get(i), depth - 1, own, passedOver).stream().limit(2).collect(toList()));
    }
    return found;
  }
}
