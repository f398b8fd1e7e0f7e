package io.featuregen.spark.fit;

import static java.util.stream.Collectors.toList;
import static org.apache.spark.sql.functions.broadcast;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;

import io.featuregen.spark.catalyst.Frames;
import io.featuregen.spark.job.FeatureJob;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;

/**
 * Counts each distinct value of each feature in one pass, and brings only the chosen ones to the
 * driver. The counts are exact, so the result does not depend on the partitioning.
 */
final class Census implements AutoCloseable {
  private static final String BY_NUMBER = " OVER (PARTITION BY feature ORDER BY number)";

  private final SparkSession spark;
  private final List<Request> requests;
  private final JavaRDD<InternalRow> stored;
  private final Dataset<Row> counts;

  Census(FeatureJob job, List<Request> requests) {
    this.spark = job.spark();
    this.requests = requests;
    Dataset<Row> grouped =
        Observations.of(job, requests)
            .groupBy("feature", "number", "word")
            .agg(functions.count(lit(1)).as("n"));
    // A cached dataset would keep all its shuffle partitions, however few the rows.
    stored = Frames.storedRows(grouped);
    counts = Frames.of(spark, stored, grouped.schema());
  }

  /**
   * For each feature its smallest value, and then its boundaries: the values at the ranks that cut
   * it into equal parts. Where the smallest value itself holds such a rank, the next one stands in.
   */
  Map<Request, List<Float>> quantiles() {
    Dataset<Row> ranked =
        withSettings(counts.where("number IS NOT NULL"))
            .withColumn("upto", expr("sum(n)" + BY_NUMBER))
            .withColumn("place", expr("row_number()" + BY_NUMBER))
            .withColumn("below", expr("upto - n"));
    return gather(
        ranked
            .join(counts.groupBy("feature").agg(functions.sum("n").as("total")), "feature")
            .where(
                "(upto * buckets + total - 1) DIV total > (below * buckets + total - 1) DIV total"
                    + " OR (place = 2 AND below * buckets > total)")
            .select("feature", "place", "number"),
        row -> row.getFloat(2));
  }

  /** For each feature its new words, the most frequent first, and equals in byte order. */
  Map<Request, List<String>> words() {
    List<Row> known = new ArrayList<>();
    IntStream.range(0, requests.size())
        .forEach(
            i ->
                requests
                    .get(i)
                    .oldWords
                    .keySet()
                    .forEach(word -> known.add(RowFactory.create(i, word))));
    Dataset<Row> old =
        spark.createDataFrame(
            Frames.context(spark).parallelize(known, known.size() / 100_000 + 1),
            StructType.fromDDL("old_feature INT, old_word STRING"));
    return gather(
        withSettings(counts.where("word IS NOT NULL"))
            .where("n >= min_count")
            .join(old, expr("feature = old_feature AND word = old_word"), "left_anti")
            .withColumn(
                "place", expr("row_number() OVER (PARTITION BY feature ORDER BY n DESC, word)"))
            .where(col("place").leq(col("room")))
            .select("feature", "place", "word"),
        row -> row.getString(2));
  }

  @Override
  public void close() {
    stored.unpersist(false);
  }

  private Dataset<Row> withSettings(Dataset<Row> values) {
    List<Row> settings =
        IntStream.range(0, requests.size())
            .mapToObj(
                i ->
                    RowFactory.create(
                        i,
                        requests.get(i).buckets,
                        requests.get(i).minCount,
                        requests.get(i).room()))
            .collect(toList());
    return values.join(
        broadcast(
            spark.createDataFrame(
                settings,
                StructType.fromDDL("feature INT, buckets INT, min_count BIGINT, room BIGINT"))),
        "feature");
  }

  private <T> Map<Request, List<T>> gather(Dataset<Row> chosen, Function<Row, T> value) {
    return chosen.collectAsList().stream()
        .sorted(Comparator.comparingInt(row -> row.getInt(1)))
        .collect(
            Collectors.groupingBy(
                row -> requests.get(row.getInt(0)), Collectors.mapping(value, toList())));
  }
}
