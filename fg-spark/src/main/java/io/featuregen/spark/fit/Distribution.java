package io.featuregen.spark.fit;

import static java.util.Arrays.asList;
import static java.util.Collections.singletonList;
import static java.util.Collections.unmodifiableList;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * The numbers of one feature in ascending order, summarized as ranges of neighbouring values with
 * their counts. If there are few distinct values, each has a range of its own. A frequent value and
 * the median always have their own ranges. The sums are exact, so nothing depends on the
 * partitioning.
 */
final class Distribution implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A range of neighbouring values, and the total number of their occurrences. */
  static final class Range implements Serializable {
    private static final long serialVersionUID = 1L;

    final float low;
    final float high;
    final long count;

    Range(float low, float high, long count) {
      this.low = low;
      this.high = high;
      this.count = count;
    }

    boolean isOneValue() {
      return Float.compare(low, high) == 0;
    }
  }

  private final ArrayList<Range> ranges = new ArrayList<>();

  /** Whether the first range continues the last range of the previous part of the sorted values. */
  private boolean continuesEarlierPart;

  private BigDecimal sum = BigDecimal.ZERO;
  private BigDecimal sumOfSquares = BigDecimal.ZERO;

  /**
   * Adds a value that is greater than all earlier values. The value joins the last range unless
   * {@code startsRange} is set.
   */
  void add(float value, long count, boolean startsRange) {
    continuesEarlierPart |= ranges.isEmpty() && !startsRange;
    add(new Range(value, value, count), startsRange);
  }

  /** Adds a value to the sums behind {@link #mean} and {@link #standardDeviation}. */
  void addToSums(float value, long count) {
    BigDecimal exact = new BigDecimal(value);
    BigDecimal all = exact.multiply(BigDecimal.valueOf(count));
    sum = sum.add(all);
    sumOfSquares = sumOfSquares.add(all.multiply(exact));
  }

  /** Appends the distribution of the next higher values, and returns this distribution. */
  Distribution append(Distribution next) {
    for (int i = 0; i < next.ranges.size(); i++) {
      add(next.ranges.get(i), i > 0 || !next.continuesEarlierPart);
    }
    sum = sum.add(next.sum);
    sumOfSquares = sumOfSquares.add(next.sumOfSquares);
    return this;
  }

  List<Range> ranges() {
    return unmodifiableList(ranges);
  }

  float min() {
    return ranges.get(0).low;
  }

  float max() {
    return ranges.get(ranges.size() - 1).high;
  }

  double mean() {
    return sum.divide(BigDecimal.valueOf(count()), MathContext.DECIMAL64).doubleValue();
  }

  double standardDeviation() {
    BigDecimal count = BigDecimal.valueOf(count());
    return Math.sqrt(
        sumOfSquares
            .multiply(count)
            .subtract(sum.multiply(sum))
            .divide(count.multiply(count), MathContext.DECIMAL64)
            .doubleValue());
  }

  double median() {
    return ((double) valueAt((count() - 1) / 2) + valueAt(count() / 2)) / 2;
  }

  /**
   * Returns the ranges after an ascending function has been applied to each value. Values that the
   * function makes equal are merged.
   */
  Distribution map(DoubleUnaryOperator function) {
    Distribution mapped = new Distribution();
    ranges.forEach(
        range ->
            mapped.addOrJoin(
                new Range(
                    (float) function.applyAsDouble(range.low),
                    (float) function.applyAsDouble(range.high),
                    range.count)));
    return mapped;
  }

  /**
   * Returns the ranges with {@code count} more occurrences of a value. A range around the value is
   * split in halves, as its inner values are not known.
   */
  Distribution with(float value, long count) {
    List<Range> all = new ArrayList<>(singletonList(new Range(value, value, count)));
    for (Range range : ranges) {
      boolean around = range.low <= value && value <= range.high && !range.isOneValue();
      all.addAll(
          around
              ? asList(
                  new Range(range.low, range.low, range.count / 2),
                  new Range(range.high, range.high, (range.count + 1) / 2))
              : singletonList(range));
    }
    Distribution more = new Distribution();
    all.stream().sorted(Comparator.comparingDouble(range -> range.low)).forEach(more::addOrJoin);
    return more;
  }

  private long count() {
    return ranges.stream().mapToLong(range -> range.count).sum();
  }

  private float valueAt(long rank) {
    int index = 0;
    for (long left = rank; left >= ranges.get(index).count; index++) {
      left -= ranges.get(index).count;
    }
    return ranges.get(index).low;
  }

  private void addOrJoin(Range range) {
    add(range, ranges.isEmpty() || range.low > max());
  }

  private void add(Range range, boolean isNew) {
    if (isNew || ranges.isEmpty()) {
      ranges.add(range);
    } else {
      Range last = ranges.remove(ranges.size() - 1);
      ranges.add(new Range(last.low, range.high, last.count + range.count));
    }
  }
}
