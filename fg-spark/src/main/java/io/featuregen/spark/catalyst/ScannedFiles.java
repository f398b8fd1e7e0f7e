package io.featuregen.spark.catalyst;

import static java.util.stream.Collectors.toList;

import io.featuregen.spark.option.PartitionSpec;
import io.featuregen.spark.storage.PartitionFolder;
import io.featuregen.spark.storage.Storage;
import io.featuregen.spark.storage.UnfinishedOutputs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.datasources.CatalogFileIndex;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.InMemoryFileIndex;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.execution.datasources.PartitionDirectory;
import org.apache.spark.sql.sources.BaseRelation;
import scala.collection.immutable.Nil$;

/**
 * The files that Spark has listed for one of a query's tables. A scan of the table reads exactly
 * these files.
 */
public final class ScannedFiles {
  private final HadoopFsRelation relation;
  private final List<String> stamps = new ArrayList<>();
  private final Set<Path> folders = new LinkedHashSet<>();

  private ScannedFiles(HadoopFsRelation relation) {
    this.relation = relation;
    for (PartitionDirectory partition :
        Reflection.list(
            PartitionDirectory.class,
            relation.location(),
            "listFiles",
            Nil$.MODULE$,
            Nil$.MODULE$)) {
      String values =
          String.valueOf(PlainValues.of(partition.values(), relation.partitionSchema()));
      for (Object file : Reflection.list(Object.class, partition, "files")) {
        Path path = (Path) Reflection.call(file, "getPath");
        stamps.add(
            Storage.stamp(
                    path,
                    (Long) Reflection.call(file, "getLen"),
                    (Long) Reflection.call(file, "getModificationTime"))
                + " "
                + values);
        folders.add(path.getParent());
      }
    }
    Collections.sort(stamps);
  }

  /**
   * Returns the files that a plan node reads, if it is a table of plain files. Returns empty for
   * any other node, such as a table whose log says which files count.
   */
  static Optional<ScannedFiles> of(LogicalPlan node) {
    BaseRelation relation =
        node instanceof LogicalRelation ? ((LogicalRelation) node).relation() : null;
    return relation instanceof HadoopFsRelation && isPlain((HadoopFsRelation) relation)
        ? Optional.of(new ScannedFiles((HadoopFsRelation) relation))
        : Optional.empty();
  }

  static boolean isPlain(HadoopFsRelation relation) {
    Class<?> index = relation.location().getClass();
    return index == InMemoryFileIndex.class || index == CatalogFileIndex.class;
  }

  /** Refuses a query that reads a folder which a run has not finished publishing. */
  public static void requirePublished(Dataset<Row> query, PartitionSpec partition)
      throws IOException {
    for (LogicalPlan node :
        PlanNodes.all(query.queryExecution().optimizedPlan()).collect(toList())) {
      Optional<ScannedFiles> files = of(node);
      if (files.isPresent()) {
        files.get().requirePublished(partition);
      }
    }
  }

  /** Returns a line for each file, with its path, size, modification time and partition values. */
  List<String> stamps() {
    return stamps;
  }

  private void requirePublished(PartitionSpec partition) throws IOException {
    Configuration conf =
        relation.sparkSession().sessionState().newHadoopConfWithOptions(relation.options());
    Set<Path> roots = new HashSet<>(Reflection.list(Path.class, relation.location(), "rootPaths"));
    Set<Path> parents = new HashSet<>();
    for (Path folder : folders) {
      UnfinishedOutputs.refuseIfMixed(Storage.of(folder, conf), folder);
      for (Path path = folder;
          !roots.contains(path) && path.getName().contains("=");
          path = path.getParent()) {
        parents.add(path.getParent());
      }
    }
    for (Path parent : parents) {
      UnfinishedOutputs.refuseAmong(
          parent,
          Storage.list(Storage.of(parent, conf), parent),
          folder ->
              !PartitionFolder.parse(folder.getName())
                  .filter(named -> named.contradicts(partition))
                  .isPresent());
    }
    for (Path root : roots) {
      if (!folders.contains(root) && !folders.contains(root.getParent())) {
        UnfinishedOutputs.refuseIfSetAside(Storage.of(root, conf), root);
      }
    }
  }
}
