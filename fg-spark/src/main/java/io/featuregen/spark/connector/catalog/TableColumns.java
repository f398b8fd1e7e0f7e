package io.featuregen.spark.connector.catalog;

import static java.util.stream.Collectors.toList;

import io.featuregen.spark.catalyst.SparkTable;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.connector.ColumnMatch;
import io.featuregen.spark.connector.PartitionTypes;
import io.featuregen.spark.option.PartitionSpec;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.types.StructType;

/** Matches the partition and the output columns of a job to those of an existing table. */
final class TableColumns {
  /** The job's partition, in the order, spelling and types of the table. */
  final PartitionSpec partition;

  /** The columns that the job supplies, in the table's order and spelling. */
  final StructType supplied;

  /** For each column of {@link #supplied}, its index in the job's output. */
  final int[] sources;

  TableColumns(SparkTable table, StructType output, PartitionSpec given, ZoneId zone) {
    StructType schema = table.rows().schema();
    partition =
        PartitionTypes.canonical(
            given.forTable(table.location(), expectedKeys(table, schema, given)), schema, zone);
    // Hudi fills in columns of its own.
    supplied =
        SparkTypes.struct(
            Arrays.stream(schema.fields())
                .filter(
                    field ->
                        partition.valueOf(field.name()) == null
                            && !field.name().startsWith("_hoodie_")));
    sources =
        ColumnMatch.indexes(
            table.location(),
            ColumnMatch.types(supplied, field -> field.dataType().catalogString()),
            ColumnMatch.types(output, field -> field.dataType().catalogString()));
  }

  /**
   * Returns the keys that the job's partition must name, which are usually the table's partition
   * keys. A table that can overwrite by any filter accepts any of its columns as keys, but needs at
   * least one, or the whole table would be wiped.
   */
  private static List<String> expectedKeys(
      SparkTable table, StructType schema, PartitionSpec given) {
    boolean byFilter =
        !table.isV1() && table.can(TableCapability.OVERWRITE_BY_FILTER) && !given.isEmpty();
    List<String> named =
        Stream.of(schema.fieldNames())
            .filter(name -> given.valueOf(name) != null)
            .collect(toList());
    return byFilter && named.size() == given.keys().size() ? named : table.partitionKeys();
  }
}
