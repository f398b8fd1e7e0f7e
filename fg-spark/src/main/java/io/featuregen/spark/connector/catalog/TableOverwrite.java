package io.featuregen.spark.connector.catalog;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.catalyst.Datasets;
import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.catalyst.SparkTable;
import io.featuregen.spark.catalyst.SqlText;
import io.featuregen.spark.connector.PartitionTypes;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.PartitionSpec;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.slf4j.LoggerFactory;

/**
 * Replaces a partition of a table through the table's own writer, in the way that its capabilities
 * allow.
 */
final class TableOverwrite {
  private static final String VIEW = "featuregen_output";
  private static final String MODE = "spark.sql.sources.partitionOverwriteMode";

  private final JobScope scope;
  private final SparkSession spark;
  private final SparkTable table;

  TableOverwrite(JobScope scope, List<String> nameParts) {
    this.scope = scope;
    spark = SparkSessions.copy(scope.spark());
    // Left to itself, Spark deletes a Hive table's files before it writes the new ones.
    spark.conf().set("spark.sql.hive.convertMetastoreParquet", false);
    spark.conf().set("spark.sql.hive.convertMetastoreOrc", false);
    table = new SparkTable(spark, nameParts);
  }

  /** Refuses a table whose writer cannot safely replace the given partition and nothing else. */
  static void check(SparkTable table, PartitionSpec partition) {
    String reason = null;
    if (table.isV1()) {
      reason =
          table.isBucketedFiles() && partition.isEmpty()
              ? "it is bucketed and has no partitions"
              : null;
    } else if (!isStatic(table, partition)) {
      reason =
          !table.can(TableCapability.OVERWRITE_DYNAMIC)
              ? "it cannot overwrite rows"
              : table.hasHiddenPartitions()
                  ? "it overwrites only the hidden partitions that get new rows"
                  : null;
    }
    if (reason != null) {
      throw new FgException(
          "Cannot replace " + table.location() + " safely, because " + reason + ".");
    }
  }

  void replace(Dataset<Row> rows) {
    Runnable restore = SparkSessions.activate(spark);
    try {
      if (scope.get(Options.RECREATE)) {
        spark.sql("DROP TABLE IF EXISTS " + table.sql());
      }
      if (!table.exists()) {
        spark.sql(createStatement(rows.schema()));
      }
      TableColumns columns =
          new TableColumns(
              table, rows.schema(), scope.options().partition(), SparkSessions.timeZone(spark));
      Dataset<Row> own = Datasets.of(spark, Datasets.rows(rows), rows.schema());
      write(
          Datasets.select(
                  own,
                  Arrays.stream(columns.sources).mapToObj(i -> own.columns()[i]).collect(toList()))
              .toDF(columns.supplied.fieldNames()),
          columns.partition);
      table.refresh(columns.partition);
    } finally {
      restore.run();
    }
  }

  private static boolean isStatic(SparkTable table, PartitionSpec partition) {
    return table.isV1()
        || table.can(TableCapability.OVERWRITE_BY_FILTER)
        || (partition.isEmpty() && table.can(TableCapability.TRUNCATE));
  }

  private void write(Dataset<Row> rows, PartitionSpec partition) {
    boolean onlyDynamic = !isStatic(table, partition);
    if (onlyDynamic && rows.isEmpty()) {
      throw new FgException(
          "Cannot empty "
              + table.location()
              + ": it overwrites only the partitions that get new rows. Drop the partition with"
              + " SQL.");
    }
    // For its own file tables, Spark stages the new files only if the partition is dynamic.
    boolean staged = table.isBucketedFiles() && !table.setsOverwriteMode() && !rows.isEmpty();
    spark.conf().set(MODE, onlyDynamic || staged ? "dynamic" : "static");
    LoggerFactory.getLogger(TableOverwrite.class)
        .info("Overwriting {} in {} mode", table.location(), spark.conf().get(MODE));
    StructType schema = table.rows().schema();
    if (staged) {
      insert(withValues(rows, partition, schema), PartitionSpec.NONE);
    } else if (table.partitionKeys().containsAll(partition.keys())) {
      insert(rows, partition);
    } else {
      overwriteByFilter(
          withValues(rows, partition, schema),
          PartitionTypes.condition(partition, schema, SparkSessions.timeZone(spark)));
    }
  }

  private static Dataset<Row> withValues(
      Dataset<Row> rows, PartitionSpec partition, StructType schema) {
    Dataset<Row> all = rows;
    for (String key : partition.keys()) {
      all =
          all.withColumn(
              key, functions.lit(partition.valueOf(key)).cast(schema.apply(key).dataType()));
    }
    return all;
  }

  private void insert(Dataset<Row> rows, PartitionSpec partition) {
    rows.createOrReplaceTempView(VIEW);
    spark.sql(
        "INSERT OVERWRITE TABLE "
            + table.sql()
            + SqlText.partitionClause(partition)
            + " SELECT * FROM "
            + VIEW);
  }

  private void overwriteByFilter(Dataset<Row> rows, Column condition) {
    try {
      rows.writeTo(table.sql()).overwrite(condition);
    } catch (AnalysisException e) {
      throw new FgException("Cannot write to " + table.location() + ": " + e.getMessage(), e);
    }
  }

  private String createStatement(StructType schema) {
    PartitionSpec partition = scope.options().partition();
    String implementation = spark.conf().get("spark.sql.catalogImplementation");
    String storage =
        !table.isInSessionCatalog()
            ? ""
            : implementation.equals("hive")
                ? " STORED AS PARQUET"
                : implementation.equals("in-memory") ? " USING parquet" : "";
    return "CREATE TABLE IF NOT EXISTS "
        + table.sql()
        + Arrays.stream(schema.fields())
            .map(field -> SqlText.identifier(field.name()) + " " + field.dataType().sql())
            .collect(joining(", ", " (", ")"))
        + storage
        + (partition.isEmpty()
            ? ""
            : partition.keys().stream()
                .map(key -> SqlText.identifier(key) + " STRING")
                .collect(joining(", ", " PARTITIONED BY (", ")")));
  }
}
