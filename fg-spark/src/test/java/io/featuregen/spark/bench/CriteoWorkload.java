package io.featuregen.spark.bench;

import java.util.List;
import java.util.stream.IntStream;

/** Counts and categories in the manner of Criteo's display ads, with its sample's null rates. */
final class CriteoWorkload extends Workload {
  private static final double[] COUNT_NULLS = {
    0.45, 0, 0.17, 0.17, 0.03, 0.26, 0.05, 0, 0.05, 0.45, 0.05, 0.79, 0.17
  };
  private static final double[] CATEGORY_NULLS = {
    0, 0, 0.04, 0.04, 0, 0.16, 0, 0, 0, 0, 0, 0.04, 0, 0, 0, 0.04, 0, 0, 0.41, 0.41, 0.04, 0.8, 0,
    0.04, 0.41, 0.41
  };
  private static final List<Double> POWERS =
      IntStream.range(0, 9).mapToObj(i -> Math.pow(3, i)).toList();

  private final String format;

  CriteoWorkload(String name, String format, long rows) {
    super(name, rows);
    this.format = format;
    for (int i = 0; i < COUNT_NULLS.length; i++) {
      columns.add(
          sometimesNull(
                  COUNT_NULLS[i],
                  "i" + i,
                  "int(pow(" + (100 << i) + ", pow(" + uniform("i" + i) + ", 2))) - 1")
              + " i"
              + i);
      String bucket = bucketed("coalesce(CAST(i" + i + " AS FLOAT), -1)", POWERS);
      feature(
          "i" + i,
          "raw_feature",
          "'expression': 'user:i" + i + "', 'default_value': '-1', 'boundaries': " + POWERS,
          bucket,
          bucket);
    }
    for (int i = 0; i < CATEGORY_NULLS.length; i++) {
      columns.add(
          sometimesNull(
                  CATEGORY_NULLS[i],
                  "c" + i,
                  "lower(lpad(hex(pmod(xxhash64("
                      + skewed(4L << (i * 7 % 19), "c" + i)
                      + ", "
                      + i
                      + "), 4294967296)), 8, '0'))")
              + " c"
              + i);
      hashedId("c" + i);
    }
  }

  @Override
  String format() {
    return format;
  }
}
