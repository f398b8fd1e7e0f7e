package io.featuregen.spark.bench;

/**
 * Ids and numbers in dictionary pages, with a bad value in a share of the rows: {@code -Dbad}, or a
 * fifth.
 */
final class DirtyWorkload extends Workload {
  private static final double SHARE = Double.parseDouble(System.getProperty("bad", "0.2"));

  DirtyWorkload() {
    super("dirty", 1_000_000);
    columns.add(
        "if("
            + uniform("bad")
            + " < "
            + SHARE
            + ", 'n.a.', string("
            + skewed(100, "price")
            + ")) price");
    binned("price");
    for (int i = 0; i < 10; i++) {
      columns.add(ids("id" + i, 60L << i));
      hashedId("id" + i);
      columns.add(skewed(1000, "count" + i) + " count" + i);
      binned("count" + i);
    }
  }

  @Override
  String folderName() {
    return name + SHARE;
  }
}
