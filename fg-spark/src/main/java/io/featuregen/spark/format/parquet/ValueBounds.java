package io.featuregen.spark.format.parquet;

import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.text.Swar;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.io.api.Binary;

/** The least and the greatest of some values, for Parquet's statistics. */
final class ValueBounds {
  private boolean empty = true;
  private long minInteger;
  private long maxInteger;
  private double min;
  private double max;
  private final ValueBuffer minText = ValueBuffer.unbounded();
  private final ValueBuffer maxText = ValueBuffer.unbounded();

  void reset() {
    empty = true;
  }

  void add(ValueBuffer values, int from, int to) {
    if (from == to) {
      return;
    }
    if (values.type() == ValueType.STRING) {
      addTexts(values, from, to);
    } else if (values.type().isInteger()) {
      addIntegers(values.longs(), from, to);
    } else {
      addFloats(values.doubles(), from, to);
    }
    empty = false;
  }

  void addTo(Statistics<?> statistics) {
    switch (statistics.type().getPrimitiveTypeName()) {
      case INT32:
        statistics.updateStats((int) minInteger);
        statistics.updateStats((int) maxInteger);
        break;
      case INT64:
        statistics.updateStats(minInteger);
        statistics.updateStats(maxInteger);
        break;
      case FLOAT:
        statistics.updateStats(min == 0 ? -0f : (float) min);
        statistics.updateStats(max == 0 ? 0f : (float) max);
        break;
      case DOUBLE:
        statistics.updateStats(min == 0 ? -0d : min);
        statistics.updateStats(max == 0 ? 0d : max);
        break;
      default:
        statistics.updateStats(Binary.fromReusedByteArray(minText.bytes(), 0, minText.length(0)));
        statistics.updateStats(Binary.fromReusedByteArray(maxText.bytes(), 0, maxText.length(0)));
    }
  }

  private void addIntegers(long[] values, int from, int to) {
    long least = empty ? values[from] : minInteger;
    long most = empty ? values[from] : maxInteger;
    for (int i = from; i < to; i++) {
      least = Math.min(least, values[i]);
      most = Math.max(most, values[i]);
    }
    minInteger = least;
    maxInteger = most;
  }

  /**
   * Widens the bounds to cover floating-point values. A reserved column may hold NaN, which counts
   * as the greatest value, as in parquet-java.
   */
  private void addFloats(double[] values, int from, int to) {
    if (empty) {
      min = Double.POSITIVE_INFINITY;
      max = Double.NEGATIVE_INFINITY;
    }
    for (int i = from; i < to; i++) {
      if (!(values[i] >= min && values[i] <= max)) {
        min = values[i] < min ? values[i] : min;
        max = Math.max(max, values[i]);
      }
    }
  }

  private void addTexts(ValueBuffer values, int from, int to) {
    if (empty) {
      set(minText, values, from);
      set(maxText, values, from);
    }
    for (int i = from; i < to; i++) {
      if (compare(values, i, minText) < 0) {
        set(minText, values, i);
      } else if (compare(values, i, maxText) > 0) {
        set(maxText, values, i);
      }
    }
  }

  private static void set(ValueBuffer bound, ValueBuffer values, int index) {
    bound.reset(ValueType.STRING);
    bound.add(values, index);
  }

  /** Compares a text with a bound as unsigned bytes, eight at a time. */
  private static int compare(ValueBuffer values, int index, ValueBuffer bound) {
    int common = Math.min(values.length(index), bound.length(0));
    for (int at = 0; at < common; at += Long.BYTES) {
      long one = values.word(values.start(index) + at);
      long other = bound.word(at);
      if (Swar.firstByte(one ^ other) < Math.min(Long.BYTES, common - at)) {
        return Long.compareUnsigned(Long.reverseBytes(one), Long.reverseBytes(other));
      }
    }
    return values.length(index) - bound.length(0);
  }
}
