package io.featuregen.spark.bench;

/** Runs of ten rows share the user's columns, as the items of one request do. */
class RequestsWorkload extends Workload {
  RequestsWorkload(String name) {
    super(name, 800_000);
    for (int i = 0; i < 10; i++) {
      userColumns.add(ids("user" + i, 60L << i));
      columns.add(ids("item" + i, i < 2 ? 60 : 60L << i));
      hashedId("user" + i);
      hashedId("item" + i);
    }
    for (int i = 0; i < 20; i++) {
      userColumns.add(numbers("ud" + i));
      columns.add(numbers("d" + i));
      binned("ud" + i);
      binned("d" + i);
    }
    for (int i = 0; i < 12; i++) {
      userColumns.add(pairs("kv" + i, "20"));
      textLookup("kv" + i + "_0", "kv" + i, "item0");
      textLookup("kv" + i + "_1", "kv" + i, "item1");
    }
    for (int i = 0; i < 4; i++) {
      userColumns.add(steps("seq" + i, 100, skewed(500_000, "seq" + i, "j")));
      hashedSequence("seq" + i);
    }
    userColumns.add(steps("prices", 100, "int(1000 * " + uniform("prices", "j") + ") / 10"));
    String bucket = bucketed("CAST(step AS FLOAT)", BOUNDARIES);
    sequence("prices", "raw_feature", ", 'boundaries': " + BOUNDARIES, bucket, bucket);
  }
}
