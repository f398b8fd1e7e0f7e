package io.featuregen.spark.fit;

import static java.util.stream.Collectors.toList;
import static org.apache.spark.sql.functions.broadcast;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;

import io.featuregen.spark.catalyst.Datasets;
import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.exec.FeatureJob;
import io.featuregen.spark.exec.JobScope;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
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
import scala.Tuple2;

/**
 * Counts each distinct value of each feature in one pass, and brings only the chosen ones to the
 * driver. The counts are exact, so the result does not depend on the partitioning.
 */
final class Census implements AutoCloseable {

  private final SparkSession spark;
  private final List<Request> requests;
  private final JavaRDD<InternalRow> stored;
  private final Dataset<Row> counts;

  Census(JobScope scope, FeatureJob job, List<Request> requests) throws IOException {
    this.spark = scope.spark();
    this.requests = requests;
    Dataset<Row> grouped =
        Observations.of(spark, job, requests)
            .groupBy("feature", "number", "word")
            .agg(functions.count(lit(1)).as("n"));
    // A cached dataset would keep all its shuffle partitions, however few the rows.
    stored = scope.persist(Datasets.rows(grouped).map(InternalRow::copy));
    counts = Datasets.of(spark, stored, grouped.schema());
  }

  /** For each feature its smallest value, and then its boundaries. */
  Map<Request, List<Float>> quantiles() {
    Map<Request, List<Float>> found = new HashMap<>();
    Quantiles.of(
            stored
                .filter(row -> !row.isNullAt(1))
                .mapToPair(
                    row ->
                        new Tuple2<>(
                            Quantiles.key(row.getInt(0), row.getFloat(1)), row.getLong(3))),
            requests.stream().mapToInt(request -> request.buckets).toArray())
        .forEach((feature, values) -> found.put(requests.get(feature), values));
    return found;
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
            SparkSessions.context(spark).parallelize(known, known.size() / 100_000 + 1),
            StructType.fromDDL("old_feature INT, old_word STRING"));
    return gather(
        withSettings(counts.where("word IS NOT NULL"))
            .where("n >= min_count")
            .join(old, expr("feature = old_feature AND word = old_word"), "left_anti")
            .withColumn(
                "rank", expr("row_number() OVER (PARTITION BY feature ORDER BY n DESC, word)"))
            .where(col("rank").leq(col("room")))
            .select("feature", "rank", "word"),
        row -> row.getString(2));
  }

  @Override
  public void close() {
    stored.unpersist(false);
  }

  private Dataset<Row> withSettings(Dataset<Row> values) {
    List<Row> settings =
        IntStream.range(0, requests.size())
            .mapToObj(i -> RowFactory.create(i, requests.get(i).minCount, requests.get(i).room()))
            .collect(toList());
    return values.join(
        broadcast(
            spark.createDataFrame(
                settings, StructType.fromDDL("feature INT,  min_count BIGINT, room BIGINT"))),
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
