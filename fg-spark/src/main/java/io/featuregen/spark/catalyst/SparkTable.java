package io.featuregen.spark.catalyst;

import static java.util.Collections.emptyList;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.FgException;
import io.featuregen.core.plan.ReservedText;
import io.featuregen.spark.option.PartitionSpec;
import io.featuregen.spark.storage.ConfigLocation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.NoSuchDatabaseException;
import org.apache.spark.sql.catalyst.analysis.NoSuchNamespaceException;
import org.apache.spark.sql.catalyst.analysis.NoSuchTableException;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.catalyst.catalog.CatalogTablePartition;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.util.CharVarcharUtils;
import org.apache.spark.sql.connector.catalog.CatalogPlugin;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.catalog.TableCatalog;
import org.apache.spark.sql.connector.catalog.V1Table;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.sources.BaseRelation;

/** A table as Spark's catalog API describes it. */
public final class SparkTable {
  public static final String SCHEME = "table:";

  private static final String SESSION_CATALOG = "spark_catalog";

  private final SparkSession spark;
  private final CatalogPlugin catalog;
  private final Identifier identifier;

  /** Resolves the parts of a name as Spark does. The table need not exist. */
  public SparkTable(SparkSession spark, List<String> parts) {
    this.spark = spark;
    // The catalog manager is called by reflection, since its class became an interface in Spark
    // 4.2.
    Object catalogs = Reflection.call(spark.sessionState(), "catalogManager");
    boolean namesCatalog =
        parts.size() > 1
            && (Boolean) Reflection.call(catalogs, "isCatalogRegistered", parts.get(0));
    catalog =
        (CatalogPlugin)
            (namesCatalog
                ? Reflection.call(catalogs, "catalog", parts.get(0))
                : Reflection.call(catalogs, "currentCatalog"));
    String[] namespace =
        parts.size() == 1
            ? (String[]) Reflection.call(catalogs, "currentNamespace")
            : parts.subList(namesCatalog ? 1 : 0, parts.size() - 1).toArray(new String[0]);
    identifier = Identifier.of(namespace, parts.get(parts.size() - 1));
  }

  /**
   * Returns the table's location as a user would write it in full, such as {@code table:db.name}.
   */
  public String location() {
    return locationOf(catalog, identifier);
  }

  public String sql() {
    return nameParts(catalog, identifier).map(SqlText::identifier).collect(joining("."));
  }

  public boolean isInSessionCatalog() {
    return catalog.name().equals(SESSION_CATALOG);
  }

  public boolean exists() {
    return load().isPresent();
  }

  public Dataset<Row> rows() {
    return spark.table(sql());
  }

  /**
   * The columns whose values name a partition, in order. Hidden partitions, such as buckets, have
   * none.
   */
  public List<String> partitionKeys() {
    return partitionKeys(table());
  }

  static List<String> partitionKeys(Table table) {
    return Arrays.stream(table.partitioning())
        .filter(transform -> transform.name().equals("identity"))
        .map(transform -> String.join(".", transform.references()[0].fieldNames()))
        .collect(toList());
  }

  public boolean hasHiddenPartitions() {
    return table().partitioning().length > partitionKeys().size();
  }

  /** Whether this is a V1 table, Spark's older kind, which reports no capabilities. */
  public boolean isV1() {
    return table() instanceof V1Table;
  }

  public boolean can(TableCapability capability) {
    return table().capabilities().contains(capability);
  }

  public Optional<Path> folder() {
    return load().flatMap(SparkTable::folderOf);
  }

  /**
   * Returns the format in which Spark writes the table's files, if the table is only a folder of
   * files without buckets.
   */
  public Optional<SparkFileFormat> plainFiles() {
    LogicalPlan leaf =
        Reflection.list(LogicalPlan.class, rows().queryExecution().analyzed(), "collectLeaves")
            .get(0);
    BaseRelation relation =
        leaf instanceof LogicalRelation ? ((LogicalRelation) leaf).relation() : null;
    if (!isV1() || !(relation instanceof HadoopFsRelation) || !v1().viewText().isEmpty()) {
      return Optional.empty();
    }
    HadoopFsRelation files = (HadoopFsRelation) relation;
    boolean sparksOwn =
        Reflection.optional(v1().provider())
                .filter(name -> !name.equalsIgnoreCase("hive"))
                .isPresent()
            && ScannedFiles.isPlain(files)
            && Arrays.stream(v1().schema().fields())
                .noneMatch(
                    field ->
                        CharVarcharUtils.getRawType(field.metadata()).isDefined()
                            || CharVarcharUtils.hasCharVarchar(field.dataType()));
    return sparksOwn && files.bucketSpec().isEmpty()
        ? Optional.of(new SparkFileFormat(files.fileFormat(), files.options()))
        : Optional.empty();
  }

  /**
   * Whether this is a bucketed file table of Spark's own. Spark deletes such a table's files before
   * it writes the new ones, unless the partition is dynamic.
   */
  public boolean isBucketedFiles() {
    return isV1()
        && v1().bucketSpec().isDefined()
        && !Reflection.optional(v1().provider()).orElse("hive").equalsIgnoreCase("hive");
  }

  /**
   * Returns the rules for text that the table's files cannot hold, such as the delimiters of a text
   * table.
   */
  public List<ReservedText> reservedText() {
    return isV1() ? new TextTables(v1()).reservedText() : emptyList();
  }

  /** Whether an option of the table overrules the session's way of overwriting partitions. */
  public boolean setsOverwriteMode() {
    return isV1()
        && Reflection.list(String.class, v1().storage().properties(), "keys").stream()
            .anyMatch("partitionOverwriteMode"::equalsIgnoreCase);
  }

  /**
   * Returns the folder of a partition: the one in the catalog, or else the one that a new partition
   * would get. The table must pass {@link #isV1}.
   */
  public Path folderOf(PartitionSpec partition) {
    return findPartition(partition)
        .map(found -> new Path(found.location()))
        .orElseGet(() -> partition.under(new Path(v1().location())));
  }

  /**
   * Whether the catalog lists a partition. The empty partition, which stands for an unpartitioned
   * table, always exists.
   */
  public boolean hasPartition(PartitionSpec partition) {
    return partition.isEmpty() || findPartition(partition).isPresent();
  }

  /** Returns the folders of all the table's partitions except the given one. */
  public List<Path> otherFolders(PartitionSpec partition) {
    if (!isV1()) {
      return emptyList();
    }
    List<Path> folders = partitionFolders(spark, v1());
    findPartition(partition).ifPresent(own -> folders.remove(new Path(own.location())));
    return folders;
  }

  /** Makes the catalog and Spark's caches agree with files that have changed. */
  public void refresh(PartitionSpec partition) {
    if (isV1()) {
      if (!hasPartition(partition) && v1().tracksPartitionsInCatalog()) {
        spark.sql(
            "ALTER TABLE " + sql() + " ADD IF NOT EXISTS" + SqlText.partitionClause(partition));
      }
      forgetCachesIn(spark);
      if (findPartition(partition).filter(found -> found.stats().isDefined()).isPresent()) {
        spark.sql(
            "ANALYZE TABLE " + sql() + SqlText.partitionClause(partition) + " COMPUTE STATISTICS");
      }
      if (v1().stats().isDefined()) {
        spark.sessionState().catalog().alterTableStats(v1().identifier(), scala.Option.empty());
      }
    }
    forgetCachesIn(spark);
  }

  /**
   * Drops what a session has cached of the table. This uses SQL, since the catalog API of Spark 3.3
   * takes no three-part name.
   */
  public void forgetCachesIn(SparkSession session) {
    session.sql("REFRESH TABLE " + sql());
  }

  static String locationOf(CatalogPlugin catalog, Identifier identifier) {
    return SCHEME
        + nameParts(catalog, identifier)
            .skip(catalog.name().equals(SESSION_CATALOG) ? 1 : 0)
            .collect(joining("."));
  }

  static String locationOf(List<String> namespace, String table) {
    return SCHEME + String.join(".", namespace) + "." + table;
  }

  static Optional<Path> folderOf(Table table) {
    if (table instanceof V1Table) {
      return Reflection.optional(((V1Table) table).v1Table().storage().locationUri())
          .map(Path::new);
    }
    return Optional.ofNullable(table.properties().get(TableCatalog.PROP_LOCATION))
        .filter(text -> text.startsWith("/") || ConfigLocation.hasScheme(text))
        .map(Path::new);
  }

  static List<Path> partitionFolders(SparkSession spark, CatalogTable table) {
    List<Path> folders = new ArrayList<>();
    if (hasCatalogPartitions(table)) {
      Reflection.list(
              CatalogTablePartition.class,
              spark.sessionState().catalog(),
              "listPartitions",
              table.identifier(),
              scala.Option.empty())
          .forEach(
              partition ->
                  Reflection.optional(partition.storage().locationUri())
                      .map(Path::new)
                      .ifPresent(folders::add));
    }
    return folders;
  }

  private static boolean hasCatalogPartitions(CatalogTable table) {
    return !table.partitionSchema().isEmpty()
        && Reflection.optional(table.provider())
            .map(name -> !name.equalsIgnoreCase("delta"))
            .orElse(true);
  }

  private Optional<CatalogTablePartition> findPartition(PartitionSpec partition) {
    if (partition.isEmpty() || !hasCatalogPartitions(v1())) {
      return Optional.empty();
    }
    Object spec = scala.collection.immutable.Map$.MODULE$.empty();
    for (Map.Entry<String, String> pair : partition.asMap().entrySet()) {
      spec = Reflection.call(spec, "updated", pair.getKey(), pair.getValue());
    }
    return Reflection.list(
            CatalogTablePartition.class,
            spark.sessionState().catalog(),
            "listPartitions",
            v1().identifier(),
            scala.Option.apply(spec))
        .stream()
        .findFirst();
  }

  private static Stream<String> nameParts(CatalogPlugin catalog, Identifier identifier) {
    return Stream.of(
            new String[] {catalog.name()}, identifier.namespace(), new String[] {identifier.name()})
        .flatMap(Arrays::stream);
  }

  private CatalogTable v1() {
    return ((V1Table) table()).v1Table();
  }

  private Table table() {
    return load().orElseThrow(() -> new FgException(location() + " does not exist."));
  }

  private Optional<Table> load() {
    try {
      return catalog instanceof TableCatalog
          ? Optional.of(((TableCatalog) catalog).loadTable(identifier))
          : Optional.empty();
    } catch (AnalysisException e) {
      if (e instanceof NoSuchTableException
          || e instanceof NoSuchNamespaceException
          || e instanceof NoSuchDatabaseException) {
        return Optional.empty();
      }
      throw new FgException("Cannot open " + location() + ": " + e.getMessage(), e);
    }
  }
}
