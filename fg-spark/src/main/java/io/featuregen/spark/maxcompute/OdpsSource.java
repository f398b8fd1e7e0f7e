package io.featuregen.spark.maxcompute;

import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import com.aliyun.odps.TableSchema;
import com.aliyun.odps.tunnel.TableTunnel;
import io.featuregen.core.error.FgException;
import io.featuregen.spark.catalyst.Frames;
import io.featuregen.spark.catalyst.PrunedRows;
import io.featuregen.spark.fs.PartitionValues;
import io.featuregen.spark.io.DataSource;
import io.featuregen.spark.io.Samples;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** A MaxCompute table as a source. Only the columns that a job selects are downloaded. */
public final class OdpsSource implements DataSource {
  /** For a table whose size the service does not tell. */
  private static final int ASSUMED_CELL_BYTES = 16;

  private final TableName name;
  private final PartitionValues partition;
  private final Endpoints endpoints;
  private final long splitBytes;

  public OdpsSource(
      TableName name, PartitionValues partition, Endpoints endpoints, long splitBytes) {
    this.name = name;
    this.partition = partition;
    this.endpoints = endpoints;
    this.splitBytes = splitBytes;
  }

  @Override
  public Samples open(SparkSession spark) {
    OdpsTable table = new OdpsTable(endpoints.connect(spark, name.project), name);
    if (!table.exists()) {
      throw new FgException("The input " + name + " does not exist.");
    }
    TableSchema schema = table.schema();
    List<String> keys = OdpsTable.partitionKeys(schema);
    partition.requireKeyOf(name.toString(), keys);
    List<StructField> fields = new ArrayList<>();
    schema
        .getColumns()
        .forEach(column -> fields.add(OdpsTypes.toSpark(column.getName(), column.getTypeInfo())));
    keys.forEach(key -> fields.add(DataTypes.createStructField(key, DataTypes.StringType, true)));
    List<Download> downloads = new ArrayList<>();
    Dataset<Row> data =
        PrunedRows.dataset(
            spark,
            new StructType(fields.toArray(new StructField[0])),
            wanted -> {
              if (downloads.isEmpty()) {
                choosePartitions(table, keys)
                    .forEach(values -> downloads.addAll(split(table, values, fields.size())));
              }
              return Frames.context(spark)
                  .parallelize(downloads, Math.max(1, downloads.size()))
                  .flatMap(download -> download.rows(wanted));
            });
    return Samples.ofTable(Samples.filter(data, partition), singletonList(name.toString()), keys);
  }

  private List<Map<String, String>> choosePartitions(OdpsTable table, List<String> keys) {
    Map<String, String> named = new LinkedHashMap<>();
    keys.stream()
        .filter(key -> partition.valueOf(key) != null)
        .forEach(key -> named.put(key, requireNonNull(partition.valueOf(key))));
    List<Map<String, String>> chosen;
    if (named.size() == keys.size()) {
      chosen = table.has(named) ? singletonList(named) : emptyList();
    } else {
      chosen =
          table.partitions().stream()
              .filter(values -> values.entrySet().containsAll(named.entrySet()))
              .collect(toList());
    }
    if (chosen.isEmpty() && !named.isEmpty()) {
      throw new FgException("The input " + name + " has no partition " + partition + ".");
    }
    return chosen;
  }

  private List<Download> split(OdpsTable table, Map<String, String> values, int columns) {
    TableTunnel.DownloadSession session =
        table.service.call("begin a download of " + name, () -> table.download(values, null));
    long rows = session.getRecordCount();
    long size = table.size(values);
    long splits = ((size > 0 ? size : rows * columns * ASSUMED_CELL_BYTES) - 1) / splitBytes + 1;
    long step = Math.max(1, (rows + splits - 1) / Math.max(1, splits));
    List<Download> downloads = new ArrayList<>();
    for (long start = 0; start < rows; start += step) {
      downloads.add(
          new Download(table, values, session.getId(), start, Math.min(rows, start + step)));
    }
    return downloads;
  }
}
