package io.featuregen.spark.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.feature.Bucketizer;
import org.apache.spark.ml.feature.FeatureHasher;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Counts and categories in the manner of Criteo's display ads, with its sample's null rates. */
final class CriteoWorkload extends Workload {
  private static final double[] COUNT_NULLS = {
    0.45, 0, 0.17, 0.17, 0.03, 0.26, 0.05, 0, 0.05, 0.45, 0.05, 0.79, 0.17
  };
  private static final double[] CATEGORY_NULLS = {
    0, 0, 0.04, 0.04, 0, 0.16, 0, 0, 0, 0, 0, 0.04, 0, 0, 0, 0.04, 0, 0, 0.41, 0.41, 0.04, 0.8, 0,
    0.04, 0.41, 0.41
  };
  private static final List<Double> BOUNDARIES =
      List.of(0.0, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0);

  private final List<String> logs = new ArrayList<>();

  CriteoWorkload() {
    super("criteo", 4_500_000);
    for (int i = 0; i < COUNT_NULLS.length; i++) {
      columns.add(
          sometimesNull(
                  COUNT_NULLS[i],
                  "i" + i,
                  "int(pow(" + (100 << i) + ", pow(" + uniform("i" + i) + ", 2))) - 1")
              + " i"
              + i);
      String log = "float(if(i" + i + " > 0, log10(i" + i + "), -1))";
      logs.add(log + " i" + i);
      feature(
          "i" + i,
          "raw_feature",
          "'expression': 'user:i"
              + i
              + "', 'default_value': '-1', 'normalizer': 'method=log10,threshold=0.5,default=-1',"
              + " 'boundaries': "
              + BOUNDARIES,
          bucketed(log, BOUNDARIES));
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
  Map<String, UnaryOperator<Dataset<Row>>> otherWays() {
    return Map.of("mllib", this::withMllib);
  }

  private Dataset<Row> withMllib(Dataset<Row> samples) {
    String[] counts = names("i", COUNT_NULLS.length);
    String[] categories = names("c", CATEGORY_NULLS.length);
    double[] splits =
        Stream.of(List.of(Double.NEGATIVE_INFINITY), BOUNDARIES, List.of(Double.POSITIVE_INFINITY))
            .flatMap(List::stream)
            .mapToDouble(split -> split)
            .toArray();
    Dataset<Row> scaled =
        samples.selectExpr(
            Stream.of(List.of("label"), logs, List.of(categories))
                .flatMap(List::stream)
                .toArray(String[]::new));
    Dataset<Row> bucketed =
        new Bucketizer()
            .setInputCols(counts)
            .setOutputCols(names("b", counts.length))
            .setSplitsArray(Collections.nCopies(counts.length, splits).toArray(double[][]::new))
            .transform(scaled);
    return new FeatureHasher()
        .setInputCols(categories)
        .setOutputCol("hashed")
        .setNumFeatures(BUCKETS)
        .transform(bucketed)
        .drop(counts)
        .drop(categories);
  }

  private static String[] names(String prefix, int count) {
    return IntStream.range(0, count).mapToObj(i -> prefix + i).toArray(String[]::new);
  }
}
