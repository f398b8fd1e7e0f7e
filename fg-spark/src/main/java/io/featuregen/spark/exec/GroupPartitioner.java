package io.featuregen.spark.exec;

import static java.util.Collections.singletonList;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Gives each partition a range of group hashes, so that the partitions, read in order, hold the
 * groups in their shuffled order.
 */
final class GroupPartitioner extends Partitioner {
  private static final long serialVersionUID = 1L;

  /** For each partition, the smallest hash that it may hold. */
  private final long[] starts;

  private GroupPartitioner(long[] starts) {
    this.starts = starts;
  }

  static GroupPartitioner withEqualRanges(int partitions) {
    return new GroupPartitioner(
        LongStream.range(0, partitions).map(i -> PieceKey.HASH_LIMIT / partitions * i).toArray());
  }

  /**
   * Returns a partitioner that gives the partitions about equal numbers of rows. It counts the rows
   * of each group, and assigns a group to the partition whose share holds the group's middle row. A
   * group that exceeds a share counts as one share, so that the other groups are spread over all
   * other partitions.
   */
  static GroupPartitioner withEqualRows(JavaRDD<PieceKey> pieces, int partitions) {
    JavaPairRDD<Long, Long> rowsByGroup =
        pieces
            .filter(key -> !key.isOfCounts())
            .mapToPair(key -> new Tuple2<>(key.hash, (long) key.rows))
            .reduceByKey(Long::sum, Math.max(1, pieces.getNumPartitions()))
            .sortByKey();
    long share = shareOf(rowsByGroup.values(), partitions);
    JavaPairRDD<Long, Long> sizes = rowsByGroup.mapValues(rows -> Math.min(rows, share));
    long[] ends =
        sizes.values().mapPartitions(GroupPartitioner::sum).collect().stream()
            .mapToLong(Long::longValue)
            .toArray();
    Arrays.parallelPrefix(ends, Long::sum);
    long[] starts = new long[partitions];
    Arrays.fill(starts, PieceKey.HASH_LIMIT);
    sizes
        .mapPartitionsWithIndex(
            (range, groups) ->
                firstHashes(
                    groups, range == 0 ? 0 : ends[range - 1], ends[ends.length - 1], partitions),
            false)
        .collect()
        .forEach(first -> starts[first._1()] = Math.min(starts[first._1()], first._2()));
    for (int partition = partitions - 2; partition >= 0; partition--) {
      starts[partition] = Math.min(starts[partition], starts[partition + 1]);
    }
    return new GroupPartitioner(starts);
  }

  @Override
  public int numPartitions() {
    return starts.length;
  }

  @Override
  public int getPartition(Object key) {
    PieceKey piece = (PieceKey) key;
    if (piece.isOfCounts()) {
      return (int) (piece.hash % starts.length);
    }
    int low = 0;
    for (int high = starts.length - 1; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (starts[middle] <= piece.hash) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  /**
   * Returns the rows of each partition if every group that exceeds this number has a partition to
   * itself.
   */
  private static long shareOf(JavaRDD<Long> sizes, int partitions) {
    long rows = sizes.fold(0L, Long::sum);
    int left = partitions;
    for (long largest : sizes.top(partitions - 1)) {
      if (largest > rows / left) {
        rows -= largest;
        left--;
      }
    }
    return Math.max(1, rows / left);
  }

  private static Iterator<Long> sum(Iterator<Long> sizes) {
    long total = 0;
    while (sizes.hasNext()) {
      total += sizes.next();
    }
    return singletonList(total).iterator();
  }

  /**
   * Returns, for each partition that gets any of the sorted groups, the hash of the first group
   * that it gets.
   */
  private static Iterator<Tuple2<Integer, Long>> firstHashes(
      Iterator<Tuple2<Long, Long>> groups, long rowsBefore, long allRows, int partitions) {
    List<Tuple2<Integer, Long>> firsts = new ArrayList<>();
    for (long before = rowsBefore; groups.hasNext(); ) {
      Tuple2<Long, Long> group = groups.next();
      int partition =
          (int) (Math.multiplyExact(2 * before + group._2(), (long) partitions) / (2 * allRows));
      if (firsts.isEmpty() || firsts.get(firsts.size() - 1)._1() != partition) {
        firsts.add(new Tuple2<>(partition, group._1()));
      }
      before += group._2();
    }
    return firsts.iterator();
  }
}
