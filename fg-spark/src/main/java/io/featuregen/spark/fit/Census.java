package io.featuregen.spark.fit;

import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;
import static org.apache.spark.sql.functions.broadcast;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;

import io.featuregen.core.text.TextMap;
import io.featuregen.spark.catalyst.Datasets;
import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.exec.FeatureJob;
import io.featuregen.spark.exec.JobScope;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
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

  /**
   * For each feature its new words, the most frequent first, and equals in byte order. All tasks
   * share the sorting, also that of a single vocabulary.
   */
  Map<Request, List<WordBlock>> words() {
    JavaRDD<InternalRow> sorted =
        Datasets.rows(
            withMinCounts(counts.where("word IS NOT NULL"))
                .where("n >= min_count")
                .join(oldWords(), expr("feature = old_feature AND word = old_word"), "left_anti")
                .select("feature", "word", "n")
                .orderBy(col("feature"), col("n").desc(), col("word")));
    List<Map<Integer, Long>> quotas = quotas(sorted);
    return sorted
        .mapPartitionsWithIndex(
            (range, rows) -> take(rows, new HashMap<>(quotas.get(range))), false)
        .collect()
        .stream()
        .collect(groupingBy(block -> requests.get(block.feature)));
  }

  @Override
  public void close() {
    stored.unpersist(false);
  }

  private Dataset<Row> withMinCounts(Dataset<Row> values) {
    List<Row> settings =
        IntStream.range(0, requests.size())
            .mapToObj(i -> RowFactory.create(i, requests.get(i).minCount))
            .collect(toList());
    return values.join(
        broadcast(
            spark.createDataFrame(settings, StructType.fromDDL("feature INT, min_count BIGINT"))),
        "feature");
  }

  private Dataset<Row> oldWords() {
    List<WordBlock> blocks = new ArrayList<>();
    for (int feature = 0; feature < requests.size(); feature++) {
      TextMap words = requests.get(feature).oldWords;
      for (int entry = 0; entry < words.size(); entry++) {
        WordBlock.append(blocks, feature, words.keyBytes(entry));
      }
    }
    return spark.createDataFrame(
        SparkSessions.context(spark)
            .parallelize(blocks, Math.max(1, blocks.size()))
            .flatMap(
                block ->
                    block.words().map(word -> RowFactory.create(block.feature, word)).iterator()),
        StructType.fromDDL("old_feature INT, old_word STRING"));
  }

  /**
   * For each range of the sorted words, how many of each feature's words still fit its vocabulary.
   */
  private List<Map<Integer, Long>> quotas(JavaRDD<InternalRow> sorted) {
    List<Map<Integer, Long>> quotas =
        sorted
            .mapPartitions(
                rows -> {
                  Map<Integer, Long> sizes = new HashMap<>();
                  rows.forEachRemaining(row -> sizes.merge(row.getInt(0), 1L, Long::sum));
                  return singletonList(sizes).iterator();
                })
            .collect();
    long[] room = requests.stream().mapToLong(Request::room).toArray();
    for (Map<Integer, Long> range : quotas) {
      range.replaceAll((feature, size) -> Math.min(size, room[feature]));
      range.forEach((feature, quota) -> room[feature] -= quota);
    }
    return new ArrayList<>(quotas);
  }

  private static Iterator<WordBlock> take(Iterator<InternalRow> rows, Map<Integer, Long> quotas) {
    List<WordBlock> blocks = new ArrayList<>();
    rows.forEachRemaining(
        row -> {
          if (quotas.merge(row.getInt(0), -1L, Long::sum) >= 0) {
            WordBlock.append(blocks, row.getInt(0), row.getUTF8String(1).getBytes());
          }
        });
    return blocks.iterator();
  }
}
