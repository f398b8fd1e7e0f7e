package io.featuregen.core.expr;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.hash.StdHash;
import java.util.function.BiConsumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/** The kinds of operation. In all of them, an empty operand gives an empty result. */
final class Operations {
  private Operations() {}

  /**
   * Reduces the vectors of one row to a number. A function of one vector gets that vector as both
   * arguments.
   */
  interface Reduction {
    double of(Operand left, Operand right);
  }

  static Operation of(int arity, BiConsumer<Evaluator.Frame, ColumnBuffer> body) {
    return new Operation() {
      @Override
      public int arity() {
        return arity;
      }

      @Override
      public void apply(Evaluator.Frame frame, ColumnBuffer result) {
        body.accept(frame, result);
      }
    };
  }

  static Operation constant(double value) {
    return of(
        0,
        (frame, result) -> {
          result.values().addDouble(value);
          for (int row = 0; row < frame.rows(); row++) {
            result.addRow(0, 1);
          }
        });
  }

  static Operation variable(int input) {
    return of(0, (frame, result) -> result.viewOf(frame.variable(input)));
  }

  /** {@code call} tells the calls of {@code rnd()} in one formula apart. */
  static Operation random(int call) {
    return of(
        0,
        (frame, result) -> {
          for (int row = 0; row < frame.rows(); row++) {
            result.values().addDouble((StdHash.mix(frame.seed(row) + call) >>> 11) * 0x1.0p-53);
            result.endRow();
          }
        });
  }

  static Operation unary(DoubleUnaryOperator function) {
    return of(
        1,
        (frame, result) -> {
          ColumnBuffer operand = frame.operand(0);
          for (int row = 0; row < frame.rows(); row++) {
            for (int i = operand.start(row); i < operand.end(row); i++) {
              result.values().addDouble(function.applyAsDouble(operand.values().doubleAt(i)));
            }
            result.endRow();
          }
        });
  }

  static Operation binary(DoubleBinaryOperator function) {
    return elementwise(2, arguments -> function.applyAsDouble(arguments[0], arguments[1]));
  }

  static Operation elementwise(int arity, ToDoubleFunction<double[]> function) {
    return of(
        arity,
        (frame, result) -> {
          for (int row = 0; row < frame.rows(); row++) {
            int length = frame.select(row, arity);
            for (int i = 0; i < length; i++) {
              result.values().addDouble(function.applyAsDouble(frame.elements(i, arity)));
            }
            result.endRow();
          }
        });
  }

  static Operation reduction(int arity, Reduction function) {
    return of(
        arity,
        (frame, result) -> {
          for (int row = 0; row < frame.rows(); row++) {
            if (frame.select(row, arity) > 0) {
              result.values().addDouble(function.of(frame.vector(0), frame.vector(arity - 1)));
            }
            result.endRow();
          }
        });
  }
}
