package io.featuregen.spark.catalyst;

import static java.util.Arrays.asList;
import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;

import io.featuregen.spark.storage.InputLocations;
import io.featuregen.spark.storage.Storage;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.catalyst.catalog.HiveTableRelation;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.execution.datasources.v2.FileTable;
import org.apache.spark.sql.sources.BaseRelation;

/** Finds the tables and folders that a dataset reads, through its views and subqueries. */
public final class Lineage {
  private final SparkSession spark;
  private final InputLocations found = new InputLocations();

  private Lineage(SparkSession spark) {
    this.spark = spark;
  }

  public static InputLocations of(Dataset<Row> data) {
    Lineage lineage = new Lineage(data.sparkSession());
    lineage.visit(data.queryExecution().analyzed());
    return lineage.found;
  }

  /** The columns of a dataset by which its files or its table are partitioned. */
  public static List<String> partitionColumns(Dataset<Row> data) {
    Set<String> keys = new HashSet<>();
    for (LogicalPlan leaf :
        Reflection.list(LogicalPlan.class, data.queryExecution().analyzed(), "collectLeaves")) {
      if (leaf instanceof LogicalRelation
          && ((LogicalRelation) leaf).relation() instanceof HadoopFsRelation) {
        keys.addAll(
            asList(
                ((HadoopFsRelation) ((LogicalRelation) leaf).relation())
                    .partitionSchema()
                    .fieldNames()));
      } else if (leaf instanceof HiveTableRelation) {
        keys.addAll(asList(((HiveTableRelation) leaf).tableMeta().partitionSchema().fieldNames()));
      } else if (leaf instanceof DataSourceV2Relation) {
        keys.addAll(SparkTable.partitionKeys(((DataSourceV2Relation) leaf).table()));
      }
    }
    return Stream.of(data.columns()).filter(keys::contains).collect(toList());
  }

  private void visit(LogicalPlan plan) {
    if (plan instanceof LogicalRelation) {
      Reflection.optional(((LogicalRelation) plan).catalogTable()).ifPresent(this::add);
      add(((LogicalRelation) plan).relation());
    } else if (plan instanceof HiveTableRelation) {
      add(((HiveTableRelation) plan).tableMeta());
    } else if (plan instanceof DataSourceV2Relation) {
      add((DataSourceV2Relation) plan);
    } else if (plan.nodeName().matches("(Logical|External)RDD")) {
      found.addUnlistable();
    }
    Reflection.list(LogicalPlan.class, plan, "children").forEach(this::visit);
    Reflection.list(LogicalPlan.class, plan, "subqueries").forEach(this::visit);
  }

  private void add(BaseRelation relation) {
    if (relation instanceof HadoopFsRelation) {
      Reflection.list(Path.class, ((HadoopFsRelation) relation).location(), "rootPaths")
          .forEach(found::addPath);
    } else if (relation instanceof PrunedRelation) {
      found.addAll(((PrunedRelation) relation).inputs());
    } else {
      found.addUnlistable();
    }
  }

  /** A partition may lie anywhere. */
  private void add(CatalogTable table) {
    found.addTable(
        SparkTable.locationOf(singletonList(table.database()), table.identifier().table()));
    Optional<Path> folder = Reflection.optional(table.storage().locationUri()).map(Path::new);
    folder.ifPresent(found::addPath);
    SparkTable.partitionFolders(spark, table).stream()
        .filter(partition -> !folder.isPresent() || !Storage.contains(folder.get(), partition))
        .forEach(found::addPath);
  }

  private void add(DataSourceV2Relation relation) {
    if (relation.catalog().isDefined() && relation.identifier().isDefined()) {
      found.addTable(SparkTable.locationOf(relation.catalog().get(), relation.identifier().get()));
    }
    if (relation.table() instanceof FileTable) {
      Reflection.list(Path.class, ((FileTable) relation.table()).fileIndex(), "rootPaths")
          .forEach(found::addPath);
    }
    Optional<Path> folder = SparkTable.folderOf(relation.table());
    folder.ifPresent(found::addPath);
    if (!folder.isPresent() && !(relation.table() instanceof FileTable)) {
      found.addUnlistable();
    }
  }
}
