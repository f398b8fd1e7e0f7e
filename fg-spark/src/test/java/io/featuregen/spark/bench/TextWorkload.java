package io.featuregen.spark.bench;

/** Strings that must be split, crossed, looked up and hashed. No row is like another. */
final class TextWorkload extends Workload {
  private static final long[] DISTINCT = {
    60, 60, 60, 200, 1000, 2000, 5000, 20_000, 50_000, 100_000, 200_000, 500_000
  };

  TextWorkload() {
    super("text", 1_200_000);
    for (int i = 0; i < DISTINCT.length; i++) {
      columns.add(ids("id" + i, DISTINCT[i]));
      hashedId("id" + i);
    }
    for (int i = 0; i < 8; i++) {
      columns.add(numbers("d" + i));
      binned("d" + i);
    }
    for (int i = 0; i < 6; i++) {
      String pair = "id" + i + ", id" + (i + 6);
      feature(
          "cross" + i,
          "combo_feature",
          "'expression': ['user:id%s', 'item:id%s'], 'value_dim': 1, 'hash_bucket_size': %s"
              .formatted(i, i + 6, BUCKETS),
          hashed(pair),
          duckHashed(pair));
    }
    for (int i = 0; i < 4; i++) {
      columns.add(pairs("kv" + i, "20"));
      for (int key = 0; key < 3; key++) {
        textLookup("kv" + i + "_" + key, "kv" + i, "id" + key);
      }
    }
    for (int i = 0; i < 3; i++) {
      columns.add(steps("seq" + i, 50, skewed(500_000, "seq" + i, "j")));
      hashedSequence("seq" + i);
    }
  }
}
