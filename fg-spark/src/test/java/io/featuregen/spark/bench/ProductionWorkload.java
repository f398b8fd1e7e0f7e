package io.featuregen.spark.bench;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/**
 * The counts of a public production config, most of whose columns are the user's. It has no
 * binners.
 */
final class ProductionWorkload extends Workload {
  private static final int[] MAX_STEPS = {5, 20, 50, 100};

  private final boolean shuffled;

  ProductionWorkload(boolean shuffled) {
    super(shuffled ? "shuffled" : "production", 30_000);
    this.shuffled = shuffled;
    for (int i = 0; i < 46; i++) {
      userColumns.add(ids("user" + i, 20L << (i % 14)));
      columns.add(ids("item" + i, i < 10 ? 20 : 20L << (i % 14)));
      for (String id : List.of("user" + i, "item" + i)) {
        feature(id, "id_feature", "'expression': 'item:" + id + "', 'value_dim': 1", id, id);
      }
    }
    for (int i = 0; i < 69; i++) {
      String pair = "user%s || '_' || item%s".formatted(i % 46, i * 7 % 46);
      feature(
          "cross" + i,
          "combo_feature",
          "'expression': ['user:user%s', 'item:item%s'], 'value_dim': 1"
              .formatted(i % 46, i * 7 % 46),
          pair,
          pair);
    }
    for (int i = 0; i < 196; i++) {
      columns.add(numbers("d" + i));
      raw("d" + i);
    }
    for (int i = 0; i < 228; i++) {
      userColumns.add(pairs("kv" + i, upTo(10, "kv" + i)));
      textLookup("kv" + i, "kv" + i, "item" + i % 10);
    }
    for (int i = 0; i < 210; i++) {
      userColumns.add(entries("m" + i) + " m" + i);
      mapLookup("m" + i, "item" + i % 10);
    }
    addSequences();
  }

  @Override
  Dataset<Row> generate(SparkSession spark, long count) {
    Dataset<Row> rows = super.generate(spark, count);
    return shuffled
        ? rows.repartitionByRange(4, functions.col("d0")).sortWithinPartitions("d1")
        : rows;
  }

  private void addSequences() {
    for (int i = 0; i < 308; i++) {
      String column = "seq" + i;
      if (i < 293) {
        userColumns.add(
            steps(
                column,
                MAX_STEPS[i % 4],
                "concat('v', " + skewed(20L << (i % 14), column, "j") + ")"));
        sequence(column, "id_feature", "", "step", "step");
      } else {
        userColumns.add(
            steps(column, MAX_STEPS[i % 4], "int(1000 * " + uniform(column, "j") + ") / 10"));
        sequence(column, "raw_feature", "", "float(step)", "CAST(step AS FLOAT)");
      }
    }
  }
}
