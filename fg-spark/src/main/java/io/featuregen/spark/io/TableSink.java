package io.featuregen.spark.io;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.catalyst.Frames;
import io.featuregen.spark.fs.PartitionValues;
import io.featuregen.spark.fs.StagedFolder;
import io.featuregen.spark.job.FeatureJob;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A table of Spark's catalog as a target. The rows are computed onto the executors' disks first, so
 * that a bad value fails the run before the table is touched.
 */
public final class TableSink implements DataSink {
  private static final String VIEW = "featuregen_output";

  private final String location;
  private final Set<TableOption> options;
  private PartitionValues partition;
  private @Nullable SparkSession session;
  private @Nullable Dataset<Row> rows;

  public TableSink(String location, PartitionValues partition, Set<TableOption> options) {
    this.location = location;
    this.partition = partition;
    this.options = options;
  }

  @Override
  public void prepare(SparkSession spark, Samples input, StructType schema) throws IOException {
    session = Frames.cloneSession(spark);
    // Left to itself, Spark deletes a Hive table's files before it writes the new ones.
    session.conf().set("spark.sql.hive.convertMetastoreParquet", false);
    session.conf().set("spark.sql.hive.convertMetastoreOrc", false);
    session.conf().set("spark.sql.sources.partitionOverwriteMode", "dynamic");
    CatalogTable table = table();
    input.refuseAsTarget(table.name());
    if (!table.exists()) {
      return;
    }
    Path folder = table.location();
    if (folder != null) {
      input.refuseAsTarget(folder);
      new StagedFolder(folder, Frames.hadoopConf(spark), true).restore();
    }
    if (!options.contains(TableOption.RECREATE)) {
      partition = partition.forTable(table.name(), table.partitionKeys());
      places(table, schema);
      if (!options.contains(TableOption.OVERWRITE)
          && !Samples.filter(table.rows(), partition).isEmpty()) {
        throw new FgException(name() + " already holds rows. Pass --overwrite to replace them.");
      }
    }
  }

  @Override
  public void write(FeatureJob job) {
    JavaRDD<InternalRow> stored = Frames.storedRows(job.toDataset());
    stored.count();
    rows = Frames.of(session(), stored, job.binding().outputSchema());
  }

  @Override
  public void publish() throws IOException {
    CatalogTable table = table();
    Dataset<Row> written = requireNonNull(rows);
    if (options.contains(TableOption.RECREATE)) {
      session().sql("DROP TABLE IF EXISTS " + table.sql());
    }
    if (!table.exists()) {
      session().sql(createStatement(table, written.schema()));
    }
    Dataset<Row> ordered =
        Frames.select(
            written,
            Arrays.stream(places(table, written.schema()))
                .mapToObj(i -> written.columns()[i])
                .collect(toList()));
    String provider = table.detail("Provider");
    boolean sparkFiles = provider.matches("(?i)parquet|orc");
    if (sparkFiles && partition.isEmpty()) {
      swapFolder(table, ordered, provider);
    } else {
      // For its own file tables, Spark writes aside only if the partition is not named statically.
      boolean dynamic = sparkFiles && !ordered.isEmpty();
      ordered.createOrReplaceTempView(VIEW);
      String values =
          partition.asMap().entrySet().stream()
              .map(
                  pair ->
                      ", CAST('"
                          + pair.getValue()
                          + "' AS "
                          + table.rows().schema().apply(pair.getKey()).dataType().sql()
                          + ")")
              .collect(joining());
      session()
          .sql(
              "INSERT OVERWRITE TABLE "
                  + table.sql()
                  + (dynamic ? " SELECT *" + values : partition.sql() + " SELECT *")
                  + " FROM "
                  + VIEW);
    }
    session().catalog().refreshTable(table.sql());
  }

  @Override
  public String name() {
    return location + (partition.isEmpty() ? "" : " (" + partition + ")");
  }

  @Override
  public void close() {}

  private void swapFolder(CatalogTable table, Dataset<Row> ordered, String provider)
      throws IOException {
    if (!table.detail("Num Buckets").isEmpty()) {
      throw new FgException(
          "Cannot replace "
              + table.name()
              + " safely, because it is bucketed and has no partitions.");
    }
    try (StagedFolder folder =
        new StagedFolder(requireNonNull(table.location()), Frames.hadoopConf(session()), true)) {
      folder.begin();
      ordered
          .toDF(table.rows().columns())
          .write()
          .format(provider)
          .save(folder.staging().toString());
      folder.publish();
    }
  }

  private String createStatement(CatalogTable table, StructType schema) {
    boolean builtInCatalog =
        session().conf().get("spark.sql.defaultCatalog").equals("spark_catalog");
    String implementation = session().conf().get("spark.sql.catalogImplementation");
    String columns =
        Arrays.stream(schema.fields())
            .map(field -> Frames.quote(field.name()) + " " + field.dataType().sql())
            .collect(joining(", "));
    String keys =
        partition.keys().stream().map(key -> Frames.quote(key) + " STRING").collect(joining(", "));
    String storage =
        !builtInCatalog
            ? ""
            : implementation.equals("hive")
                ? " STORED AS PARQUET"
                : implementation.equals("in-memory") ? " USING parquet" : "";
    return "CREATE TABLE IF NOT EXISTS "
        + table.sql()
        + " ("
        + columns
        + ")"
        + storage
        + (partition.isEmpty() ? "" : " PARTITIONED BY (" + keys + ")");
  }

  private int[] places(CatalogTable table, StructType schema) {
    Map<String, String> existing =
        ColumnMatch.types(table.rows().schema(), field -> field.dataType().catalogString());
    existing.keySet().removeIf(column -> partition.valueOf(column) != null);
    return ColumnMatch.places(
        table.name(),
        existing,
        ColumnMatch.types(schema, field -> field.dataType().catalogString()));
  }

  private SparkSession session() {
    return requireNonNull(session, "not prepared");
  }

  private CatalogTable table() {
    return new CatalogTable(session(), location);
  }
}
