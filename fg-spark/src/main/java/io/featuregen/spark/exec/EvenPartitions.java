package io.featuregen.spark.exec;

import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.column.ValueVector;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.exec.EncodedVector;
import io.featuregen.spark.catalyst.OutputRows;
import io.featuregen.spark.catalyst.SparkBatches;
import io.featuregen.spark.task.InputBatch;
import io.featuregen.spark.task.PullIterator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.slf4j.LoggerFactory;
import scala.Tuple2;

/**
 * Distributes the output of a job, in order, over partitions whose sizes differ by at most one row.
 */
public final class EvenPartitions {
  private static final int BATCH_ROWS = 1024;
  private static final int MAX_ATTEMPTS = 4;

  /**
   * Writes all partitions. It may be called again, and must then disregard what an earlier call
   * wrote.
   */
  public interface Writer {
    void write(JavaRDD<TaskOutput> partitions) throws IOException;
  }

  private EvenPartitions() {}

  /**
   * Computes the rows, distributes them and writes them. A row's partition follows from its
   * position, so if Spark recomputes rows in another order, all rows are counted, distributed and
   * written again.
   */
  public static JobCounts write(FeatureJob job, int partitions, Writer writer) throws IOException {
    try (StoredRows stored = new StoredRows(job)) {
      for (int attempt = 1; ; attempt++) {
        try {
          writer.write(deal(stored, job.bound(), partitions));
          return stored.counts();
        } catch (Exception e) {
          if (attempt == MAX_ATTEMPTS || !Failures.isCausedBy(e, RowsChangedException.class)) {
            throw e;
          }
          LoggerFactory.getLogger(EvenPartitions.class)
              .warn("Lost rows came back in another order, so all are dealt to their files anew");
          stored.recount();
        }
      }
    }
  }

  private static JavaRDD<TaskOutput> deal(StoredRows stored, BoundJob bound, int partitions) {
    StructType schema = stored.schema();
    ArrayList<VectorType> types =
        new ArrayList<>(bound.layout().columns(bound.plan().graph()).values());
    long[] ends = stored.sizes();
    Arrays.parallelPrefix(ends, Long::sum);
    return JavaPairRDD.fromJavaRDD(
            stored
                .rowsInOrder()
                .mapPartitionsWithIndex(
                    (partition, rows) -> numbered(rows, partition == 0 ? 0 : ends[partition - 1]),
                    false))
        .repartitionAndSortWithinPartitions(new ByIndex(partitions, stored.counts().rowsOut()))
        .values()
        .mapPartitionsWithIndex(
            (partition, rows) -> {
              Iterator<OutputBatch> batches =
                  toBatches(
                      new SparkBatches(schema).of(rows, BATCH_ROWS),
                      schema.size() - types.size(),
                      types);
              return singletonList(new TaskOutput(partition, batches, new JobCounts())).iterator();
            },
            false);
  }

  private static Iterator<Tuple2<Long, InternalRow>> numbered(
      Iterator<InternalRow> rows, long first) {
    long[] next = {first};
    return PullIterator.map(rows, row -> new Tuple2<>(next[0]++, row));
  }

  private static Iterator<OutputBatch> toBatches(
      Iterator<InputBatch> batches, int reserves, List<VectorType> types) {
    List<EncodedVector> features =
        types.stream()
            .map(type -> new EncodedVector(ValueVector.unbounded(type)))
            .collect(toList());
    OutputRows view = OutputBatch.viewOf(reserves, features);
    return PullIterator.map(
        batches,
        batch -> {
          for (int i = 0; i < features.size(); i++) {
            features.get(i).entries().reset();
            batch.column(reserves + i).load(0, batch.rows(), features.get(i).entries());
          }
          return new OutputBatch(
              batch.columns().subList(0, reserves), 0, batch.rows(), features, view);
        });
  }

  private static final class ByIndex extends Partitioner {
    private static final long serialVersionUID = 1L;
    private final int partitions;
    private final long rows;

    ByIndex(int partitions, long rows) {
      this.partitions = partitions;
      this.rows = rows;
    }

    @Override
    public int numPartitions() {
      return partitions;
    }

    @Override
    public int getPartition(Object index) {
      return (int) (Math.multiplyExact((Long) index, (long) partitions) / rows);
    }
  }
}
