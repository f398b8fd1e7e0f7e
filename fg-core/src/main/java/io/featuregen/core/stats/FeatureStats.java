package io.featuregen.core.stats;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.Field;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.Values;
import io.featuregen.core.text.StdHash;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The counts of one feature, which add up over batches and tasks. */
@SuppressWarnings("EnumOrdinal") // The ordinals index an array that is never stored.
public final class FeatureStats implements Serializable {
  private static final long serialVersionUID = 1L;

  /** How many bars a histogram has at most. */
  public static final int BARS = 64;

  /** What is counted. A unit is a row, or in a sequence a step. */
  public enum Count {
    UNITS,
    /** Units without a value of their own, which get the default if there is one. */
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
  private double min = Double.POSITIVE_INFINITY;
  private double max = Double.NEGATIVE_INFINITY;
  private double sum;
  private double sumOfSquares;
  private @Nullable Long fingerprint;
  private boolean varies;

  public void add(Count count, long amount) {
    counts[count.ordinal()] += amount;
  }

  /** Takes in the numbers of the rows that have a result. */
  public void addNumbers(Column numbers, Column results) {
    Values values = numbers.values();
    int count = 0;
    for (int row = 0; row < numbers.rows(); row++) {
      for (int i = numbers.start(row); i < numbers.end(row) && !results.isEmpty(row); i++) {
        double value = values.numberAt(i);
        if (Double.isFinite(value)) {
          min = value < min ? value : min;
          max = value > max ? value : max;
          sum += value;
          sumOfSquares += value * value;
          count++;
        }
      }
    }
    add(Count.NUMBERS, count);
  }

  /** Counts each bucket; where there are too many, groups that buckets fall into by their hash. */
  public void addBuckets(Column column, long bucketCount) {
    if (buckets.length == 0) {
      buckets = new long[(int) Math.max(1, Math.min(BARS, bucketCount))];
    }
    if (column.isOneToOne()) {
      addBuckets(column.values(), 0, column.rows(), bucketCount);
      return;
    }
    for (int row = 0; row < column.rows(); row++) {
      addBuckets(column.values(), column.start(row), column.end(row), bucketCount);
    }
  }

  private void addBuckets(Values values, int from, int to, long bucketCount) {
    for (int i = from; i < to; i++) {
      long bucket = values.longAt(i);
      long bar = bucketCount <= BARS ? bucket : (bucket * 0x9E3779B97F4A7C15L) >>> 58;
      buckets[(int) Math.max(0, Math.min(buckets.length - 1, bar))]++;
    }
  }

  /** Counts each row's steps or values; the last bar takes all that are longer. */
  public void addLengths(Field field, int rows) {
    if (lengths.length == 0) {
      lengths = new long[BARS];
    }
    for (int row = 0; row < rows; row++) {
      int length = field.type().isStepped() ? field.steps().count(row) : field.column().count(row);
      lengths[Math.min(length, BARS - 1)]++;
    }
  }

  /** Looks for two rows that differ. Once they are found, this costs nothing. */
  public void addVariety(Field field, int rows) {
    Column column = field.column();
    for (int row = 0; row < rows && !varies; row++) {
      long hash = 0;
      for (int unit = field.firstUnit(row); unit < field.endUnit(row); unit++) {
        hash = StdHash.mix(hash + 1);
        for (int i = column.start(unit); i < column.end(unit); i++) {
          hash = StdHash.mix(hash + bits(column.values(), i));
          hash += column.hasPaired() ? bits(column.paired(), i) : 0;
        }
      }
      see(hash);
    }
  }

  public void merge(FeatureStats other) {
    Arrays.setAll(counts, i -> counts[i] + other.counts[i]);
    buckets = merged(buckets, other.buckets);
    lengths = merged(lengths, other.lengths);
    min = Math.min(min, other.min);
    max = Math.max(max, other.max);
    sum += other.sum;
    sumOfSquares += other.sumOfSquares;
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

  public double min() {
    return min;
  }

  public double max() {
    return max;
  }

  public double mean() {
    return sum / count(Count.NUMBERS);
  }

  public double standardDeviation() {
    return min == max
        ? 0
        : Math.sqrt(Math.max(0, sumOfSquares / count(Count.NUMBERS) - mean() * mean()));
  }

  /** Whether all rows had the same result. */
  public boolean isConstant() {
    return !varies;
  }

  private void see(long hash) {
    if (fingerprint == null) {
      fingerprint = hash;
    }
    varies |= fingerprint != hash;
  }

  private static long bits(Values values, int index) {
    if (values.type() == ValueType.STRING) {
      return StdHash.of(values, index);
    }
    return values.type().isInteger()
        ? values.longAt(index)
        : Double.doubleToLongBits(values.doubleAt(index));
  }

  private static long[] merged(long[] left, long[] right) {
    long[] sum = Arrays.copyOf(left, Math.max(left.length, right.length));
    for (int i = 0; i < right.length; i++) {
      sum[i] += right[i];
    }
    return sum;
  }
}
