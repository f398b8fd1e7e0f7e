package io.featuregen.core.stats;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.hash.StdHash;
import io.featuregen.core.hash.ValueKeys;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The counts of one feature, which add up over batches and tasks. */
@SuppressWarnings("EnumOrdinal") // The ordinals index an array that is never stored.
public final class FeatureStats implements Serializable {
  private static final long serialVersionUID = 1L;

  /** How many bars a histogram has at most. */
  public static final int BARS = 64;

  private static final int MAX_TRACKED_BUCKETS = 1 << 16;

  /** What is counted. An element is a row, or in a sequence a step. */
  public enum Count {
    ELEMENTS,
    /** Elements without a value of their own, which get the default if there is one. */
    MISSING,
    /** Rows with a bad value. */
    BAD,
    KEYS,
    HITS,
    /** Values that a vocabulary was asked for. */
    WORDS,
    UNKNOWN_WORDS,
    /** Integers outside {@code num_buckets}, defaults included. They get bucket 0. */
    OUT_OF_RANGE,
    /** Rows whose sequence was cut. */
    TRUNCATED,
    /** Finite numbers before binning, defaults left out. */
    NUMBERS
  }

  private final long[] counts = new long[Count.values().length];
  private long[] buckets = {};
  private long[] lengths = {};
  private final DistinctCounter distinct = new DistinctCounter();

  /**
   * A bit for each bucket that has had a value. The array is empty if there are more than {@link
   * #MAX_TRACKED_BUCKETS} buckets.
   */
  private long[] usedBuckets = {};

  private double min = Double.POSITIVE_INFINITY;
  private double max = Double.NEGATIVE_INFINITY;

  /**
   * The first number seen. {@link #sum} and {@link #sumOfSquares} add up distances from it, so that
   * large numbers lose no digits.
   */
  private double origin;

  private double sum;
  private double sumOfSquares;
  private @Nullable Long fingerprint;
  private boolean varies;

  public void add(Count count, long amount) {
    counts[count.ordinal()] += amount;
  }

  /**
   * Adds the unbinned values of a range of rows to the distinct count, minimum, maximum, mean and
   * standard deviation, each {@code weight} times. Skips rows without a result.
   */
  public void addValues(
      ColumnBuffer unbinned, ColumnBuffer results, int from, int to, long weight) {
    if (from < to && unbinned.isDense() && unbinned.emptyRows() == results.emptyRows()) {
      addValues(unbinned.values(), unbinned.start(from), unbinned.end(to - 1), weight);
      return;
    }
    // Adjacent values are taken together.
    int first = 0;
    int end = 0;
    for (int row = from; row < to; row++) {
      if (unbinned.start(row) != end) {
        addValues(unbinned.values(), first, end, weight);
        first = unbinned.start(row);
      }
      end = results.isEmpty(row) ? unbinned.start(row) : unbinned.end(row);
    }
    addValues(unbinned.values(), first, end, weight);
  }

  private void addValues(ValueBuffer values, int from, int to, long weight) {
    distinct.add(values, from, to);
    if (values.type() != ValueType.STRING) {
      addNumbers(values, from, to, weight);
    }
  }

  private void addNumbers(ValueBuffer values, int from, int to, long weight) {
    int count = 0;
    double distances = 0;
    double squares = 0;
    for (int i = from; i < to; i++) {
      double value = values.numberAt(i);
      if (!(value >= min && value <= max)) {
        if (!Double.isFinite(value)) {
          continue;
        }
        origin = min > max ? value : origin;
        min = Math.min(min, value);
        max = Math.max(max, value);
      }
      distances += value - origin;
      squares += (value - origin) * (value - origin);
      count++;
    }
    sum += (double) weight * distances;
    sumOfSquares += (double) weight * squares;
    add(Count.NUMBERS, weight * count);
  }

  /**
   * Adds the bucket ids of a range of rows to the bucket histogram. If there are more than {@link
   * #BARS} buckets, they are hashed into that many bars.
   */
  public void addBuckets(ColumnBuffer column, int from, int to, long bucketCount, long weight) {
    if (buckets.length == 0) {
      buckets = new long[(int) Math.max(1, Math.min(BARS, bucketCount))];
      usedBuckets = new long[bucketCount <= MAX_TRACKED_BUCKETS ? wordsFor(bucketCount) : 0];
    }
    if (from < to && column.isDense()) {
      addBuckets(column.values(), column.start(from), column.end(to - 1), bucketCount, weight);
      return;
    }
    for (int row = from; row < to; row++) {
      addBuckets(column.values(), column.start(row), column.end(row), bucketCount, weight);
    }
  }

  private void addBuckets(ValueBuffer values, int from, int to, long bucketCount, long weight) {
    long[] ids = values.longs();
    if (bucketCount <= BARS) {
      for (int i = from; i < to; i++) {
        buckets[Math.max(0, Math.min(buckets.length - 1, (int) ids[i]))] += weight;
      }
    } else {
      for (int i = from; i < to; i++) {
        buckets[(int) ((ids[i] * 0x9E3779B97F4A7C15L) >>> 58)] += weight;
      }
    }
    for (int i = from; i < to && usedBuckets.length > 0; i++) {
      usedBuckets[(int) (ids[i] / Long.SIZE) & (usedBuckets.length - 1)] |= 1L << ids[i];
    }
  }

  /**
   * Adds a range of result rows to the length histogram, and checks whether the feature is still
   * constant.
   */
  public void addRows(ValueVector result, int from, int to, long weight) {
    if (result.type().isStepped() || !result.type().isSingle()) {
      addLengths(result, from, to, weight);
    }
    addVariety(result, from, to);
  }

  /**
   * Adds each row's number of steps or values to the length histogram. The last bar also counts all
   * longer rows.
   */
  private void addLengths(ValueVector vector, int from, int to, long weight) {
    if (lengths.length == 0) {
      lengths = new long[BARS];
    }
    for (int row = from; row < to; row++) {
      int length =
          vector.type().isStepped() ? vector.steps().count(row) : vector.column().count(row);
      lengths[Math.min(length, BARS - 1)] += weight;
    }
  }

  /**
   * Looks for two rows that differ, for {@link #isConstant}. Once two are found, further calls cost
   * nothing.
   */
  private void addVariety(ValueVector vector, int from, int to) {
    ColumnBuffer column = vector.column();
    for (int row = from; row < to && !varies; row++) {
      long hash = 0;
      for (int element = vector.firstElement(row); element < vector.endElement(row); element++) {
        hash = StdHash.mix(hash + 1);
        for (int i = column.start(element); i < column.end(element); i++) {
          hash = StdHash.mix(hash + ValueKeys.of(column.values(), i));
          hash += column.hasMapValues() ? ValueKeys.of(column.mapValues(), i) : 0;
        }
      }
      see(hash);
    }
  }

  public void merge(FeatureStats other) {
    origin = count(Count.NUMBERS) == 0 ? other.origin : origin;
    double shift = other.origin - origin;
    long numbers = other.count(Count.NUMBERS);
    sum += other.sum + numbers * shift;
    sumOfSquares += other.sumOfSquares + shift * (2 * other.sum + numbers * shift);
    Arrays.setAll(counts, i -> counts[i] + other.counts[i]);
    buckets = merged(buckets, other.buckets);
    lengths = merged(lengths, other.lengths);
    distinct.merge(other.distinct);
    usedBuckets =
        Arrays.copyOf(usedBuckets, Math.max(usedBuckets.length, other.usedBuckets.length));
    IntStream.range(0, other.usedBuckets.length)
        .forEach(i -> usedBuckets[i] |= other.usedBuckets[i]);
    min = Math.min(min, other.min);
    max = Math.max(max, other.max);

    varies |= other.varies;
    if (other.fingerprint != null) {
      see(other.fingerprint);
    }
  }

  public long count(Count count) {
    return counts[count.ordinal()];
  }

  public long[] buckets() {
    return buckets.clone();
  }

  public long[] lengths() {
    return lengths.clone();
  }

  /** About how many distinct values there were before binning, defaults left out. */
  public long distinctValues() {
    return distinct.estimate();
  }

  /**
   * Returns the share of a hash's buckets that are in use. If there are too many buckets to track,
   * the share is estimated from the number of distinct values.
   */
  public double usedShare(long bucketCount) {
    return usedBuckets.length > 0
        ? (double) BitSet.valueOf(usedBuckets).cardinality() / bucketCount
        : -StrictMath.expm1(-(double) distinctValues() / bucketCount);
  }

  public double min() {
    return min;
  }

  public double max() {
    return max;
  }

  public double mean() {
    return origin + sum / count(Count.NUMBERS);
  }

  public double standardDeviation() {
    double offset = sum / count(Count.NUMBERS);
    return Math.sqrt(Math.max(0, sumOfSquares / count(Count.NUMBERS) - offset * offset));
  }

  /** Whether all rows had the same result. */
  public boolean isConstant() {
    return !varies;
  }

  /**
   * Returns the number of longs in a bit set for {@code bucketCount} buckets. The number is a power
   * of two, so that a mask keeps an index in bounds.
   */
  private static int wordsFor(long bucketCount) {
    return Math.max(1, 2 * Integer.highestOneBit((int) (bucketCount - 1) / Long.SIZE));
  }

  private void see(long hash) {
    if (fingerprint == null) {
      fingerprint = hash;
    }
    varies |= fingerprint != hash;
  }

  private static long[] merged(long[] left, long[] right) {
    long[] sum = Arrays.copyOf(left, Math.max(left.length, right.length));
    for (int i = 0; i < right.length; i++) {
      sum[i] += right[i];
    }
    return sum;
  }
}
