package io.featuregen.spark.maxcompute;

import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;

import com.aliyun.odps.Column;
import com.aliyun.odps.Odps;
import com.aliyun.odps.TableSchema;
import com.aliyun.odps.Tables;
import com.aliyun.odps.account.Account;
import com.aliyun.odps.type.TypeInfoFactory;
import io.featuregen.spark.catalyst.Frames;
import io.featuregen.spark.fs.PartitionValues;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** The SQL for an output table. Every name in it has passed an allow-list. */
public final class TableDefinition {
  private static final int USUAL_COLUMN_LIMIT = 1200;

  private final TableName name;
  private final StructType schema;
  private final List<String> partitionKeys;
  private final int lifecycle;

  /** {@code lifecycle} is in days, and 0 for none. */
  public TableDefinition(
      TableName name, StructType schema, List<String> partitionKeys, int lifecycle) {
    this.name = name;
    this.schema = schema;
    this.partitionKeys = partitionKeys;
    this.lifecycle = lifecycle;
  }

  /** The SDK writes the statement. Its client has no account here, and sends nothing. */
  public String create() {
    TableSchema columns = new TableSchema();
    for (StructField field : schema.fields()) {
      columns.addColumn(new Column(OdpsTypes.columnName(field.name()), OdpsTypes.toOdps(field)));
    }
    partitionKeys.forEach(
        key ->
            columns.addPartitionColumn(
                new Column(OdpsTypes.columnName(key), TypeInfoFactory.STRING)));
    Tables.TableCreator creator =
        new Odps((Account) null)
            .tables()
            .newTableCreator(name.project, name.table, columns)
            .ifNotExists();
    return (lifecycle > 0 ? creator.withLifeCycle((long) lifecycle) : creator).getSQL();
  }

  public List<String> warnings() {
    return schema.size() <= USUAL_COLUMN_LIMIT
        ? emptyList()
        : singletonList(
            name
                + " would have "
                + schema.size()
                + " columns, and MaxCompute usually allows "
                + USUAL_COLUMN_LIMIT
                + ". --output-merged-str writes all features into one.");
  }

  Map<String, String> columnTypes() {
    Map<String, String> types = new LinkedHashMap<>();
    for (StructField field : schema.fields()) {
      types.put(OdpsTypes.columnName(field.name()), OdpsTypes.toOdps(field).getTypeName());
    }
    return types;
  }

  String drop() {
    return "DROP TABLE IF EXISTS " + table() + ";";
  }

  String addPartition(PartitionValues partition) {
    return "ALTER TABLE " + table() + " ADD IF NOT EXISTS" + clause(partition) + ";";
  }

  String truncate(PartitionValues partition) {
    return "TRUNCATE TABLE " + table() + clause(partition) + ";";
  }

  /** Keys without quotes, as the SDK itself writes them. */
  private static String clause(PartitionValues partition) {
    return partition.sql().replace("`", "").replace(", ", ",");
  }

  private String table() {
    return Frames.quote(name.project) + "." + Frames.quote(name.table);
  }
}
