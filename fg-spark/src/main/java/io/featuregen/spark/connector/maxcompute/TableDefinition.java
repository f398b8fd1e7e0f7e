package io.featuregen.spark.connector.maxcompute;

import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;

import com.aliyun.odps.Column;
import com.aliyun.odps.Odps;
import com.aliyun.odps.TableSchema;
import com.aliyun.odps.Tables;
import com.aliyun.odps.account.Account;
import com.aliyun.odps.type.TypeInfoFactory;
import io.featuregen.spark.catalyst.SqlText;
import io.featuregen.spark.option.PartitionSpec;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** The SQL for an output table. Every name in it has passed an allow-list. */
final class TableDefinition {
  private static final int USUAL_COLUMN_LIMIT = 1200;

  private final TableName name;
  private final StructType schema;
  private final List<String> partitionKeys;
  private final int lifecycle;

  /** {@code lifecycle} is in days, and 0 for none. */
  TableDefinition(TableName name, StructType schema, List<String> partitionKeys, int lifecycle) {
    this.name = name;
    this.schema = schema;
    this.partitionKeys = partitionKeys;
    this.lifecycle = lifecycle;
  }

  /** The SDK writes the statement. Its client has no account here, and sends nothing. */
  String create() {
    TableSchema columns = columns();
    partitionKeys.forEach(
        key ->
            columns.addPartitionColumn(
                new Column(OdpsTypes.columnName(key), TypeInfoFactory.STRING)));
    Tables.TableCreator creator =
        new Odps((Account) null)
            .tables()
            .newTableCreator(name.project, name.table, columns)
            .withSchemaName(name.schema)
            .ifNotExists();
    return (lifecycle > 0 ? creator.withLifeCycle((long) lifecycle) : creator).getSQL();
  }

  /** The columns, without those of the partitions. */
  TableSchema columns() {
    TableSchema columns = new TableSchema();
    for (StructField field : schema.fields()) {
      columns.addColumn(new Column(OdpsTypes.columnName(field.name()), OdpsTypes.toOdps(field)));
    }
    return columns;
  }

  List<String> warnings() {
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
    return "DROP TABLE IF EXISTS " + name.sql() + ";";
  }

  String addPartition(PartitionSpec partition) {
    return "ALTER TABLE " + name.sql() + " ADD IF NOT EXISTS" + clause(partition) + ";";
  }

  String truncate(PartitionSpec partition) {
    return "TRUNCATE TABLE " + name.sql() + clause(partition) + ";";
  }

  /** Keys without quotes, as the SDK itself writes them. */
  private static String clause(PartitionSpec partition) {
    return SqlText.partitionClause(partition).replace("`", "");
  }
}
