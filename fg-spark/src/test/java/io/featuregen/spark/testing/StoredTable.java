package io.featuregen.spark.testing;

import com.aliyun.odps.Column;
import com.aliyun.odps.TableSchema;
import com.aliyun.odps.data.Record;
import com.aliyun.odps.type.TypeInfoParser;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A table of {@link LoopbackMaxCompute}. Partitions go by {@code k=v,k=v}; a plain table's by "".
 */
public record StoredTable(TableSchema schema, Map<String, List<Record>> partitions) {
  private static final Pattern COLUMN = Pattern.compile("`(\\w+)` (.+?)(?:,(?=`\\w+` )|$)");

  /** Takes column lists as the SDK writes them. */
  static StoredTable define(String columns, String partitionColumns) {
    TableSchema schema = new TableSchema();
    parse(columns).forEach(schema::addColumn);
    parse(partitionColumns).forEach(schema::addPartitionColumn);
    StoredTable table = new StoredTable(schema, new ConcurrentHashMap<>());
    if (partitionColumns.isEmpty()) {
      table.partitions.put("", List.of());
    }
    return table;
  }

  ObjectNode schemaJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    describe(schema.getColumns(), json.putArray("columns"));
    describe(schema.getPartitionColumns(), json.putArray("partitionKeys"));
    return json;
  }

  private static void describe(List<Column> columns, ArrayNode array) {
    columns.forEach(
        column ->
            array
                .addObject()
                .put("name", column.getName())
                .put("type", column.getTypeInfo().getTypeName()));
  }

  private static Stream<Column> parse(String columns) {
    return COLUMN
        .matcher(columns)
        .results()
        .map(
            match ->
                new Column(
                    match.group(1),
                    TypeInfoParser.getTypeInfoFromTypeString(match.group(2).replace("`", ""))));
  }
}
