package io.featuregen.spark.fit;

import static java.util.Collections.emptyList;
import static java.util.Collections.emptyMap;
import static java.util.Collections.singletonList;
import static java.util.Objects.requireNonNull;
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
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Counts each distinct value of each feature in one pass, and brings only summaries of the numbers
 * and the chosen words to the driver. The counts are exact, so the result does not depend on the
 * partitioning.
 */
final class ValueCounts implements AutoCloseable {

  private final SparkSession spark;
  private final List<FitRequest> requests;
  private final JavaRDD<InternalRow> stored;
  private final Dataset<Row> counts;

  /**
   * For each request, the index under which its values are counted. All features of a shared
   * vocabulary use the index of the first such feature.
   */
  private final int[] numbers;

  private final Map<Integer, Distribution> distributions;
  private final Map<Integer, Long> missing;
  private final Map<Integer, List<WordBlock>> words;

  ValueCounts(JobScope scope, FeatureJob job, List<FitRequest> requests) throws IOException {
    this.spark = scope.spark();
    this.requests = requests;
    List<@Nullable VocabularyRequest> vocabularies =
        requests.stream().map(request -> request.vocabulary).collect(toList());
    numbers =
        IntStream.range(0, requests.size())
            .map(i -> vocabularies.get(i) == null ? i : vocabularies.indexOf(vocabularies.get(i)))
            .toArray();
    Dataset<Row> grouped =
        Observations.of(spark, job, requests, numbers)
            .groupBy("feature", "number", "word")
            .agg(functions.count(lit(1)).as("n"));
    // A cached dataset would keep all its shuffle partitions, however few the rows.
    stored = scope.persist(Datasets.rows(grouped).map(InternalRow::copy));
    counts = Datasets.of(spark, stored, grouped.schema());
    distributions = vocabularies.contains(null) ? summarizeNumbers() : emptyMap();
    missing = requests.stream().anyMatch(FitRequest::changesValues) ? countMissing() : emptyMap();
    words = vocabularies.stream().anyMatch(Objects::nonNull) ? chooseWords() : emptyMap();
  }

  /** Returns the distribution of a feature's finite numbers. */
  Distribution numbersOf(FitRequest request) {
    return distributions.getOrDefault(requests.indexOf(request), new Distribution());
  }

  /** How many rows or steps had no value, for a feature whose normalizer or default is fitted. */
  long missingOf(FitRequest request) {
    return missing.getOrDefault(requests.indexOf(request), 0L);
  }

  /**
   * The words to add to a vocabulary: the most frequent first, and equally frequent ones in byte
   * order.
   */
  List<WordBlock> newWordsOf(VocabularyRequest vocabulary) {
    return words.getOrDefault(
        vocabularies().filter(i -> vocabularyAt(i).equals(vocabulary)).findFirst().getAsInt(),
        emptyList());
  }

  /**
   * Returns the indexes under which the words of the vocabularies are counted, one for each
   * vocabulary.
   */
  private IntStream vocabularies() {
    return IntStream.range(0, numbers.length)
        .filter(i -> numbers[i] == i && requests.get(i).vocabulary != null);
  }

  private VocabularyRequest vocabularyAt(int number) {
    return requireNonNull(requests.get(number).vocabulary);
  }

  private Map<Integer, Distribution> summarizeNumbers() {
    return Distributions.of(
        stored
            .filter(row -> !row.isNullAt(1))
            .mapToPair(
                row ->
                    new Tuple2<>(
                        Distributions.key(row.getInt(0), row.getFloat(1)), row.getLong(3))),
        requests);
  }

  private Map<Integer, Long> countMissing() {
    return stored
        .filter(row -> row.isNullAt(1) && row.isNullAt(2))
        .mapToPair(row -> new Tuple2<>(row.getInt(0), row.getLong(3)))
        .collectAsMap();
  }

  /**
   * Returns the words to add to each vocabulary, by its index. The sorting is spread over all
   * tasks, even for a single vocabulary.
   */
  private Map<Integer, List<WordBlock>> chooseWords() {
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
        .collect(groupingBy(block -> block.feature));
  }

  @Override
  public void close() {
    stored.unpersist(false);
  }

  private Dataset<Row> withMinCounts(Dataset<Row> values) {
    List<Row> settings =
        vocabularies()
            .mapToObj(i -> RowFactory.create(i, vocabularyAt(i).minCount()))
            .collect(toList());
    return values.join(
        broadcast(
            spark.createDataFrame(settings, StructType.fromDDL("feature INT, min_count BIGINT"))),
        "feature");
  }

  private Dataset<Row> oldWords() {
    List<WordBlock> blocks = new ArrayList<>();
    for (int feature : vocabularies().toArray()) {
      TextMap kept = vocabularyAt(feature).oldWords;
      for (int entry = 0; entry < kept.size(); entry++) {
        WordBlock.append(blocks, feature, kept.keyBytes(entry));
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
   * Returns, for each partition of the sorted words, how many of its words still fit into each
   * vocabulary.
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
    long[] room =
        requests.stream()
            .mapToLong(request -> request.vocabulary == null ? 0 : request.vocabulary.room())
            .toArray();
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
