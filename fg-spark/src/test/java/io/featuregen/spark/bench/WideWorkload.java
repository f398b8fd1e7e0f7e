package io.featuregen.spark.bench;

import java.util.Map;

/** A thousand columns with little to do for each, as production configs have. */
final class WideWorkload extends Workload {
  WideWorkload() {
    super("wide", 80_000);
    for (int i = 0; i < 10; i++) {
      columns.add("concat('k', " + skewed(20, "key" + i) + ") key" + i);
    }
    for (int i = 0; i < 700; i++) {
      columns.add(sometimesNull(0.2, "d" + i, "100 * " + uniform("d" + i)) + " d" + i);
      feature(
          "d" + i,
          "raw_feature",
          "'expression': 'item:d" + i + "', 'default_value': '0'",
          "coalesce(float(d" + i + "), 0F)");
    }
    for (int i = 0; i < 300; i++) {
      String entries =
          "transform(sequence(0, int(10 * "
              + uniform("n" + i)
              + ")), j -> (concat('k', 2 * j + pmod(hash(id, j, "
              + i
              + "), 2)), float("
              + uniform("m" + i, "j")
              + ")))";
      columns.add(sometimesNull(1.0 / 3, "m" + i, "map_from_entries(" + entries + ")") + " m" + i);
      feature(
          "m" + i,
          "lookup_feature",
          "'map': 'user:m" + i + "', 'key': 'item:key" + i % 10 + "', 'default_value': '0'",
          "coalesce(m" + i + "[key" + i % 10 + "], 0F)");
    }
    for (int i = 0; i < 40; i++) {
      columns.add("concat('s', " + skewed(100L << (i % 12), "s" + i) + ") s" + i);
      feature("s" + i, "id_feature", "'expression': 'item:s" + i + "', 'value_dim': 1", "s" + i);
    }
    for (int i = 0; i < 20; i++) {
      columns.add(
          "array_join(transform(sequence(0, int(20 * "
              + uniform("l" + i)
              + ")), j -> "
              + skewed(50_000, "seq" + i, "j")
              + "), ';') seq"
              + i);
      feature(
          "seq" + i,
          "sequence_id_feature",
          "'expression': 'user:seq" + i + "', 'value_dim': 1, 'default_value': '0'",
          "split(seq" + i + ", ';')");
    }
  }

  @Override
  Map<String, String> sqlSettings() {
    // Smaller batches stay in the cache. Raising spark.sql.codegen.maxFields makes it slower.
    return Map.of("spark.sql.parquet.columnarReaderBatchSize", "512");
  }
}
