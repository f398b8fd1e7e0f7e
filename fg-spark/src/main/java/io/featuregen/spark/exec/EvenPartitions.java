package io.featuregen.spark.exec;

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
import java.util.Iterator;
import java.util.List;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import scala.Tuple2;

/** Deals the output of a job, in order, into partitions whose sizes differ by at most one row. */
public final class EvenPartitions {
  private static final int BATCH_ROWS = 1024;

  private EvenPartitions() {}

  /** The rows are computed first, since only then is it known how many are rejected. */
  public static JavaRDD<OutputBatch> of(FeatureJob job, int partitions) throws IOException {
    JavaRDD<InternalRow> stored = job.storedRows();
    Binding binding = job.binding();
    StructType schema = binding.storedSchema();
    ArrayList<VectorType> types =
        new ArrayList<>(binding.layout().columns(binding.plan().graph()).values());
    return stored
        .zipWithIndex()
        .mapToPair(Tuple2::swap)
        .repartitionAndSortWithinPartitions(new ByIndex(partitions, stored.count()))
        .values()
        .mapPartitions(
            rows ->
                toBatches(
                    new SparkBatches(schema).of(rows, BATCH_ROWS),
                    schema.size() - types.size(),
                    types));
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
