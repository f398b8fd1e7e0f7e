package io.featuregen.spark.fit;

import static java.util.Arrays.asList;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Chooses the bucket boundaries for a distribution. A value that is frequent enough to fill a
 * bucket gets one of its own, and the stretches between such values share the other buckets by
 * their sizes. No bucket stays unused while different values share one.
 */
final class Boundaries {
  private final List<Distribution.Range> ranges;

  /**
   * For each range, the number of occurrences in all earlier ranges. The last entry is the total.
   */
  private final long[] before;

  /** The indexes of the ranges at which a bucket starts, followed by the number of ranges. */
  private final TreeSet<Integer> starts = new TreeSet<>();

  private Boundaries(List<Distribution.Range> ranges) {
    this.ranges = ranges;
    before =
        LongStream.concat(LongStream.of(0), ranges.stream().mapToLong(range -> range.count))
            .toArray();
    Arrays.parallelPrefix(before, Long::sum);
    starts.addAll(asList(0, ranges.size()));
  }

  /**
   * Returns the boundaries of at most {@code buckets} buckets. Each boundary lies midway between
   * two values, so that an error in the last bit moves no value to another bucket.
   */
  static List<Float> of(Distribution distribution, int buckets) {
    Boundaries chosen = new Boundaries(distribution.ranges());
    chosen.isolateFrequentValues(buckets);
    chosen.shareOut(buckets).forEach(chosen::cutEvenly);
    return chosen.starts.subSet(1, chosen.ranges.size()).stream()
        .map(chosen::boundaryBefore)
        .collect(toList());
  }

  private void isolateFrequentValues(int buckets) {
    long rowsLeft = before[ranges.size()];
    int bucketsLeft = buckets;
    List<Integer> byCount =
        IntStream.range(0, ranges.size())
            .filter(i -> ranges.get(i).isOneValue())
            .boxed()
            .sorted(Comparator.comparingLong(i -> -ranges.get(i).count))
            .collect(toList());
    for (int index : byCount) {
      long count = ranges.get(index).count;
      if (count * bucketsLeft < rowsLeft) {
        return;
      }
      long added = Stream.of(index, index + 1).filter(start -> !starts.contains(start)).count();
      if (starts.size() - 1 + added <= buckets) {
        starts.addAll(asList(index, index + 1));
        rowsLeft -= count;
        bucketsLeft--;
      }
    }
  }

  /**
   * Returns the stretches between the bucket starts so far, with their numbers of buckets. Each
   * remaining bucket goes to the stretch whose buckets are fullest.
   */
  private List<Stretch> shareOut(int buckets) {
    List<Stretch> stretches =
        starts.headSet(ranges.size()).stream()
            .map(start -> new Stretch(start, requireNonNull(starts.higher(start))))
            .collect(toList());
    PriorityQueue<Stretch> open =
        new PriorityQueue<>(
            Comparator.<Stretch>comparingDouble(
                    stretch ->
                        (double) (before[stretch.from] - before[stretch.to]) / stretch.buckets)
                .thenComparingInt(stretch -> stretch.from));
    open.addAll(stretches);
    for (int left = buckets - stretches.size(); left > 0 && !open.isEmpty(); ) {
      Stretch fullest = open.remove();
      if (fullest.buckets < fullest.to - fullest.from) {
        fullest.buckets++;
        left--;
        open.add(fullest);
      }
    }
    return stretches;
  }

  /**
   * Cuts a stretch into its buckets. Each bucket takes as nearly an equal share of the remaining
   * occurrences as it can while leaving a range for each later bucket.
   */
  private void cutEvenly(Stretch stretch) {
    int start = stretch.from;
    for (int left = stretch.buckets; left > 1; left--) {
      double target = before[start] + (double) (before[stretch.to] - before[start]) / left;
      start++;
      while (start < stretch.to - left + 1 && before[start + 1] - target < target - before[start]) {
        start++;
      }
      starts.add(start);
    }
  }

  /**
   * Returns the boundary between a range and the previous range. A value on a boundary falls into
   * the upper bucket, which keeps even adjacent floats apart.
   */
  private float boundaryBefore(int index) {
    float below = ranges.get(index - 1).high;
    float middle = (float) (((double) below + ranges.get(index).low) / 2);
    return middle > below ? middle : ranges.get(index).low;
  }

  /** A run of neighbouring ranges, and the number of buckets that the run gets. */
  private static final class Stretch {
    final int from;
    final int to;
    int buckets = 1;

    Stretch(int from, int to) {
      this.from = from;
      this.to = to;
    }
  }
}
