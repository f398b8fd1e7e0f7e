package io.featuregen.spark.bench;

/** A thousand columns with little to do for each. */
final class WideWorkload extends Workload {
  WideWorkload() {
    super("wide", 120_000);
    for (int i = 0; i < 10; i++) {
      columns.add(ids("key" + i, 20));
    }
    for (int i = 0; i < 700; i++) {
      columns.add(sometimesNull(0.2, "d" + i, "100 * " + uniform("d" + i)) + " d" + i);
      raw("d" + i);
    }
    for (int i = 0; i < 300; i++) {
      columns.add(sometimesNull(1.0 / 3, "m" + i, entries("m" + i)) + " m" + i);
      mapLookup("m" + i, "key" + i % 10);
    }
  }
}
