package io.featuregen.spark.connector.maxcompute;

import static java.util.Collections.emptyList;
import static java.util.Collections.emptyMap;
import static java.util.Collections.singletonList;
import static java.util.Collections.singletonMap;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import com.aliyun.odps.Column;
import com.aliyun.odps.Odps;
import com.aliyun.odps.TableSchema;
import com.aliyun.odps.Tables;
import com.aliyun.odps.account.Account;
import com.aliyun.odps.type.TypeInfo;
import com.aliyun.odps.type.TypeInfoFactory;
import com.aliyun.odps.type.TypeInfoParser;
import io.featuregen.spark.catalyst.SqlText;
import io.featuregen.spark.connector.ColumnMatch;
import io.featuregen.spark.connector.maxcompute.records.OdpsTypes;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.PartitionSpec;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Builds the SQL statements for an output table. Every name in them has passed an allow-list. */
final class TableDefinition {
  private static final int USUAL_COLUMN_LIMIT = 1200;

  private final TableName name;
  private final StructType schema;
  private final List<String> partitionKeys;
  private final int lifecycle;

  /** Defines a table. {@code lifecycle} is in days, and 0 means none. */
  TableDefinition(TableName name, StructType schema, List<String> partitionKeys, int lifecycle) {
    this.name = name;
    this.schema = schema;
    this.partitionKeys = partitionKeys;
    this.lifecycle = lifecycle;
  }

  /**
   * Returns the CREATE TABLE statement. The SDK builds it with a client that has no account and
   * sends nothing.
   */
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

  /** Returns the table's columns without the partition keys. */
  private TableSchema columns() {
    TableSchema columns = new TableSchema();
    columnTypes()
        .forEach(
            (column, type) ->
                columns.addColumn(
                    new Column(column, TypeInfoParser.getTypeInfoFromTypeString(type))));
    return columns;
  }

  /**
   * Returns a copy of this definition under another name, for a trial table that is dropped again
   * at once.
   */
  TableDefinition forTrial(TableName other) {
    return new TableDefinition(other, schema, partitionKeys, 1);
  }

  /**
   * Returns the SQL hints under which the statement of {@link #create} must run. A DECIMAL without
   * a precision has its 54 digits only under MaxCompute's old decimal rules.
   */
  Map<String, String> hints() {
    return keepsBareDecimals() ? singletonMap("odps.sql.decimal.odps2", "false") : emptyMap();
  }

  /**
   * Returns, for each column of an existing table, its index in the job's output.
   *
   * @throws ConfigException listing every column that differs
   */
  int[] sourcesOf(Map<String, String> existing) {
    return ColumnMatch.indexes(
        name.toString(), withoutBareDecimals(existing), withoutBareDecimals(columnTypes()));
  }

  /**
   * Returns the output columns whose type in an existing table is exactly their own MaxCompute
   * type. Such a reserve keeps all the digits that it had in the input.
   */
  Set<String> exactColumns(Map<String, String> existing) {
    return Arrays.stream(schema.fields())
        .filter(
            field ->
                OdpsTypes.toOdps(field)
                    .getTypeName()
                    .equals(existing.get(OdpsTypes.columnName(field.name()))))
        .map(StructField::name)
        .collect(toSet());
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
                + ". "
                + Options.MERGED
                + " writes all features into one.");
  }

  Map<String, String> columnTypes() {
    Map<String, String> types = new LinkedHashMap<>();
    for (StructField field : schema.fields()) {
      types.put(OdpsTypes.columnName(field.name()), OdpsTypes.toOdps(field).getTypeName());
    }
    return keepsBareDecimals() ? types : withoutBareDecimals(types);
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

  /** Returns the PARTITION clause with unquoted keys, as the SDK itself writes them. */
  private static String clause(PartitionSpec partition) {
    return SqlText.partitionClause(partition).replace("`", "");
  }

  /**
   * Returns whether the table has a DECIMAL without a precision, and none with one. One statement
   * cannot have decimals of both kinds.
   */
  private boolean keepsBareDecimals() {
    List<TypeInfo> types = Arrays.stream(schema.fields()).map(OdpsTypes::toOdps).collect(toList());
    return types.stream().anyMatch(type -> OdpsTypes.holds(type, OdpsTypes::isBareDecimal))
        && types.stream()
            .noneMatch(
                type -> OdpsTypes.holds(type, part -> part.getTypeName().startsWith("DECIMAL(")));
  }

  private static Map<String, String> withoutBareDecimals(Map<String, String> types) {
    Map<String, String> explicit = new LinkedHashMap<>(types);
    explicit.replaceAll(
        (column, type) -> type.replaceAll("\\bDECIMAL(?=[,>]|$)", "DECIMAL(38,18)"));
    return explicit;
  }
}
