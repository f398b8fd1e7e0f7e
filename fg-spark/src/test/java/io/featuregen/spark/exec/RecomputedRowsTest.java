package io.featuregen.spark.exec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.featuregen.core.FgHandler;
import io.featuregen.core.plan.Layout;
import io.featuregen.core.testing.Fg;
import io.featuregen.spark.FgJob;
import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.connector.dataset.DatasetSource;
import io.featuregen.spark.option.OptionValues;
import io.featuregen.spark.option.Spelling;
import io.featuregen.spark.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.spark.MapOutputTrackerMaster;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Spark loses stored rows or shuffle output, and the input then gives its rows in another way. */
@ExtendWith(SharedSpark.class)
class RecomputedRowsTest {
  private static final FgHandler HANDLER =
      Fg.handler(Fg.feature("raw_feature", "expression: 'item:id'"));
  private static final AtomicInteger COMPUTATIONS = new AtomicInteger();
  private static final AtomicBoolean SHUFFLE_LOST = new AtomicBoolean();

  @TempDir Path folder;

  @Test
  void rowsThatComeBackInAnotherOrderAreDealtAnew() {
    List<List<Long>> files = new ArrayList<>();
    AtomicInteger attempts = new AtomicInteger();
    JobCounts counts =
        withJob(
            changing(1),
            job ->
                EvenPartitions.write(
                    job,
                    7,
                    partitions -> {
                      if (attempts.incrementAndGet() == 1) {
                        loseStoredRows();
                      }
                      files.addAll(
                          partitions
                              .map(
                                  task -> {
                                    List<Long> ids = new ArrayList<>();
                                    task.batches()
                                        .forEachRemaining(
                                            batch ->
                                                batch
                                                    .rowIterator()
                                                    .forEachRemaining(
                                                        row -> ids.add(row.getLong(0))));
                                    return ids;
                                  })
                              .collect());
                    }));
    assertThat(attempts).hasValue(2);
    assertThat(counts.rowsOut()).isEqualTo(700);
    assertThat(files).hasSize(7).allMatch(file -> file.size() == 100);
    assertThat(files.stream().flatMap(List::stream)).doesNotHaveDuplicates();
  }

  @Test
  void storedRowsMayChangeTheirOrderButNothingElse() {
    assertThat(countAfterLoss(changing(1))).isEqualTo(700);
    assertThatThrownBy(() -> countAfterLoss(changing(2)))
        .hasMessageContaining("does not give the same rows each time");
  }

  @ParameterizedTest
  @CsvSource({"id, true", "rand(), false"})
  void shuffleByChanceIsRefusedOnceItIsComputedAgain(String key, boolean isSafe) {
    SparkSession spark = SharedSpark.sparkWith("spark.sql.adaptive.enabled", "false");
    SHUFFLE_LOST.set(false);
    Dataset<Row> samples =
        spark
            .range(0, 900, 1, 3)
            .repartition(3, functions.expr("id % 7"))
            .repartition(5, functions.expr(key))
            .map((MapFunction<Long, Long>) RecomputedRowsTest::loseShufflesOnce, Encoders.LONG())
            .toDF("id");
    FgJob job = FgJob.create(spark).config(HANDLER).input(samples).output(folder + "/out");
    if (isSafe) {
      assertThat(job.run().rowsOut()).isEqualTo(900);
    } else {
      assertThatThrownBy(job::run).hasMessageContaining("does not give the same rows each time");
      assertThat(folder).isEmptyDirectory();
    }
  }

  @Test
  void driverReceivesAFewResultsHoweverManyTasksThereAre() {
    JavaRDD<long[]> results =
        SparkSessions.context(SharedSpark.spark())
            .parallelize(IntStream.range(0, 300).boxed().toList(), 300)
            .map(task -> new long[] {task, 0});
    long[] total =
        TaskResults.merge(
            results,
            new long[2],
            (into, other) ->
                new long[] {into[0] + other[0], into[1] + (TaskContext.get() == null ? 1 : 0)});
    assertThat(total).as("the sum, and the merges on the driver").containsExactly(299 * 300 / 2, 2);
  }

  private static long countAfterLoss(Dataset<Row> samples) {
    return withJob(
        samples,
        job -> {
          try (StoredRows stored = new StoredRows(job)) {
            loseStoredRows();
            return stored.rows().count();
          }
        });
  }

  /** 700 rows in another order each time. With more than one variant, their values change too. */
  private static Dataset<Row> changing(int variants) {
    return SharedSpark.spark()
        .range(0, 700, 1, 1)
        .mapPartitions(
            (MapPartitionsFunction<Long, Long>)
                rows -> {
                  int computation = COMPUTATIONS.incrementAndGet();
                  List<Long> ids = new ArrayList<>();
                  rows.forEachRemaining(id -> ids.add(id + computation % variants));
                  Collections.shuffle(ids, new Random(computation));
                  return ids.iterator();
                },
            Encoders.LONG())
        .toDF("id");
  }

  private static void loseStoredRows() {
    SparkSessions.context(SharedSpark.spark())
        .getPersistentRDDs()
        .keySet()
        .forEach(id -> SparkEnv.get().blockManager().removeRdd(id));
  }

  private static Long loseShufflesOnce(Long id) {
    if (!SHUFFLE_LOST.getAndSet(true)) {
      ((MapOutputTrackerMaster) SparkEnv.get().mapOutputTracker())
          .removeOutputsOnExecutor("driver");
    }
    return id;
  }

  private interface Work<T> {
    T on(FeatureJob job) throws IOException;
  }

  private static <T> T withJob(Dataset<Row> samples, Work<T> work) {
    return JobScope.run(
        Caller.of(samples.sparkSession(), Spelling.JAVA),
        OptionValues.NONE,
        scope -> {
          SourceTable source = new DatasetSource(scope, samples);
          return work.on(
              new FeatureJob(
                  scope,
                  source,
                  new BoundJob(source, HANDLER, new OutputRequest(List.of("id"), Layout.COLUMNS)),
                  null));
        });
  }
}
