package io.featuregen.spark.catalyst;

import static java.util.Arrays.asList;
import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.text.ColumnNames;
import io.featuregen.spark.storage.SourceLocations;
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
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.IsNotNull;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.Join;
import org.apache.spark.sql.catalyst.plans.logical.LeafNode;
import org.apache.spark.sql.catalyst.plans.logical.LocalRelation;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.View;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.execution.datasources.v2.FileTable;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.types.BooleanType;

/** Finds the tables and folders that a dataset reads, through its views and subqueries. */
public final class Lineage {
  private final SparkSession spark;
  private final SourceLocations found = new SourceLocations();

  private Lineage(SparkSession spark) {
    this.spark = spark;
  }

  public static SourceLocations of(Dataset<Row> data) {
    Lineage lineage = new Lineage(data.sparkSession());
    PlanNodes.all(data.queryExecution().analyzed()).forEach(lineage::visit);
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

  /** Whether a query reads the temporary view of this name. */
  public static boolean readsView(Dataset<Row> query, String name) {
    return PlanNodes.all(query.queryExecution().analyzed())
        .anyMatch(
            node ->
                node instanceof View
                    && ((View) node).isTempView()
                    && ((View) node).desc().identifier().table().equalsIgnoreCase(name));
  }

  /**
   * Whether a query reads a table with a column of this name, and has no condition on such a
   * column.
   */
  public static boolean readsAllValuesOf(Dataset<Row> query, String column) {
    List<LogicalPlan> nodes = PlanNodes.all(query.queryExecution().analyzed()).collect(toList());
    boolean hasColumn =
        nodes.stream()
            .filter(node -> node instanceof LeafNode && !(node instanceof LocalRelation))
            .anyMatch(
                leaf -> !ColumnNames.matches(column, asList(leaf.schema().fieldNames())).isEmpty());
    return hasColumn
        && nodes.stream()
            .filter(node -> node instanceof Filter || node instanceof Join)
            .flatMap(PlanNodes::expressions)
            .noneMatch(expression -> isConditionOn(expression, column));
  }

  private static boolean isConditionOn(Expression expression, String column) {
    if (!(expression.dataType() instanceof BooleanType) || expression instanceof IsNotNull) {
      return false;
    }
    List<NamedExpression> read =
        Reflection.elements(NamedExpression.class, expression.references());
    return read.size() == 1 && read.get(0).name().equalsIgnoreCase(column);
  }

  private void visit(LogicalPlan plan) {
    if (plan instanceof LogicalRelation) {
      Reflection.optional(((LogicalRelation) plan).catalogTable()).ifPresent(this::add);
      add(((LogicalRelation) plan).relation());
    } else if (plan instanceof HiveTableRelation) {
      add(((HiveTableRelation) plan).tableMeta());
    } else if (plan instanceof DataSourceV2Relation) {
      add((DataSourceV2Relation) plan);
    }
  }

  private void add(BaseRelation relation) {
    if (relation instanceof HadoopFsRelation) {
      Reflection.list(Path.class, ((HadoopFsRelation) relation).location(), "rootPaths")
          .forEach(found::addPath);
    } else if (relation instanceof PrunedRelation) {
      found.addAll(((PrunedRelation) relation).inputs());
    }
  }

  /**
   * Adds a catalog table, its folder, and the folders of its partitions, which may lie outside the
   * table's folder.
   */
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
    SparkTable.folderOf(relation.table()).ifPresent(found::addPath);
  }
}
