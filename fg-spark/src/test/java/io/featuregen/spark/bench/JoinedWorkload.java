package io.featuregen.spark.bench;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** {@link RequestsWorkload} as it is stored: a log of keys, and tables of users and of items. */
final class JoinedWorkload extends RequestsWorkload {
  private static final int TABLE_ROWS = 20_000;

  JoinedWorkload() {
    super("joined");
  }

  @Override
  Dataset<Row> generate(SparkSession spark, long count) {
    return spark
        .range(0, count, 1, FILES)
        .selectExpr(
            columns.get(0),
            "pmod(xxhash64(id div " + ROWS_PER_USER + "), " + TABLE_ROWS + ") user_key",
            "pmod(xxhash64(id, 1), " + TABLE_ROWS + ") item_key");
  }

  @Override
  Map<String, Dataset<Row>> tables(SparkSession spark) {
    BiFunction<String, List<String>, Dataset<Row>> table =
        (key, cells) ->
            spark.range(0, TABLE_ROWS, 1, FILES).selectExpr(concat(List.of("id " + key), cells));
    return Map.of(
        "users",
        table.apply("user_key", userColumns),
        "items",
        table.apply("item_key", columns.subList(1, columns.size())));
  }

  @Override
  String from(UnaryOperator<String> table) {
    return table.apply("input")
        + " JOIN "
        + table.apply("users")
        + " u USING (user_key) JOIN "
        + table.apply("items")
        + " i USING (item_key)";
  }

  @Override
  String hint() {
    return "/*+ BROADCAST(u, i) */ ";
  }
}
