package io.featuregen.core.expr;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import java.util.function.DoubleBinaryOperator;

/** One row of an operand, stretched to the length of the longest operand. */
final class Operand {
  private final double filler;
  private ValueBuffer values = new ValueBuffer();
  private int start;
  private int count;
  private int length;

  Operand(double filler) {
    this.filler = filler;
  }

  void select(ColumnBuffer column, int row, int stretchedLength) {
    values = column.values();
    start = column.start(row);
    count = column.count(row);
    length = stretchedLength;
  }

  int length() {
    return length;
  }

  /**
   * Returns the element at an index. A scalar is repeated, and a short vector is padded with {@code
   * fill_missing}.
   */
  double at(int index) {
    if (index < count) {
      return values.doubleAt(start + index);
    }
    return count == 1 ? values.doubleAt(start) : filler;
  }

  double fold(DoubleBinaryOperator function) {
    double result = at(0);
    for (int i = 1; i < length; i++) {
      result = function.applyAsDouble(result, at(i));
    }
    return result;
  }

  double mean() {
    return fold(Double::sum) / length;
  }

  double dot(Operand other) {
    return sumOfProducts(0, other, 0);
  }

  /** The sum of the products of both vectors' deviations from their means. */
  double comoment(Operand other) {
    return sumOfProducts(mean(), other, other.mean());
  }

  double distance(Operand other) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += (at(i) - other.at(i)) * (at(i) - other.at(i));
    }
    return Math.sqrt(sum);
  }

  private double sumOfProducts(double center, Operand other, double otherCenter) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += (at(i) - center) * (other.at(i) - otherCenter);
    }
    return sum;
  }
}
