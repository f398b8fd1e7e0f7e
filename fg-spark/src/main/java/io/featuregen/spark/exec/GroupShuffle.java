package io.featuregen.spark.exec;

import static java.util.Collections.singletonList;

import io.featuregen.core.column.VectorType;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.option.Options;
import java.util.Arrays;
import java.util.Optional;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import scala.Tuple2;

/**
 * Puts the groups of a job's rows into a random order, for {@code --shuffle-by}. A group's file and
 * position follow from the hash of its key and the seed, and a row's position within the group from
 * the hash of the row. Neither depends on the order of the input, so a retried task changes
 * nothing.
 *
 * <p>Adjacent rows of a group travel as one piece, which stores their repeated cells once.
 */
final class GroupShuffle {
  private final JobScope scope;
  private final StructType reserves;
  private final VectorType[] features;
  private final DataType keyType;

  GroupShuffle(JobScope scope, BoundJob bound, DataType keyType) {
    this.scope = scope;
    this.keyType = keyType;
    reserves =
        SparkTypes.struct(Arrays.stream(bound.storedSchema().fields(), 0, bound.reserves().size()));
    features = bound.layout().columns(bound.plan().graph()).values().toArray(new VectorType[0]);
  }

  /**
   * Shuffles the output of tasks. Their batches must have the group key as an extra column after
   * the reserves.
   */
  JavaRDD<TaskOutput> apply(JavaRDD<TaskOutput> tasks) {
    JavaRDD<Tuple2<PieceKey, byte[]>> pieces =
        cut(tasks, reserves, keyType, scope.get(Options.SEED));
    Optional<Integer> files = scope.options().find(Options.OUTPUT_FILES);
    GroupPartitioner partitioner;
    if (files.isPresent()) {
      pieces = scope.persist(pieces);
      partitioner = GroupPartitioner.withEqualRows(pieces.map(Tuple2::_1), files.get());
    } else {
      partitioner = GroupPartitioner.withEqualRanges(Math.max(1, tasks.getNumPartitions()));
    }
    return join(
        JavaPairRDD.fromJavaRDD(pieces).repartitionAndSortWithinPartitions(partitioner),
        reserves,
        features);
  }

  private static JavaRDD<Tuple2<PieceKey, byte[]>> cut(
      JavaRDD<TaskOutput> tasks, StructType reserves, DataType keyType, long seed) {
    return tasks.flatMap(task -> new PieceWriter(task, reserves, keyType, seed));
  }

  private static JavaRDD<TaskOutput> join(
      JavaPairRDD<PieceKey, byte[]> sorted, StructType reserves, VectorType[] features) {
    return sorted.mapPartitionsWithIndex(
        (partition, pieces) -> {
          JobCounts counts = new JobCounts();
          return singletonList(
                  new TaskOutput(
                      partition, new PieceReader(pieces, reserves, features, counts), counts))
              .iterator();
        },
        false);
  }
}
