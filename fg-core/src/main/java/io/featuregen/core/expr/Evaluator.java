package io.featuregen.core.expr;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.hash.StdHash;
import io.featuregen.core.kernel.EngineBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;

/** Runs a formula on a stack of columns, so that its memory depends on nesting, not on length. */
public final class Evaluator {
  private static final int MAX_ARITY = 4;

  private final Operation[] program;
  private final long featureSeed;
  private final List<ColumnBuffer> stack = new ArrayList<>();
  private final Operand[] vectors = new Operand[MAX_ARITY];
  private final double[] elements = new double[MAX_ARITY];

  Evaluator(List<Operation> program, long featureSeed, double filler) {
    this.program = program.toArray(new Operation[0]);
    this.featureSeed = featureSeed;
    Arrays.setAll(vectors, i -> new Operand(filler));
  }

  /**
   * Evaluates the formula for each row of a batch. The result is valid until the next call.
   *
   * @param variables gives each variable as a column of a floating type
   */
  public ColumnBuffer evaluate(EngineBatch batch, IntFunction<ColumnBuffer> variables) {
    Frame frame = new Frame(batch, variables);
    int size = 0;
    for (Operation operation : program) {
      if (size == stack.size()) {
        stack.add(new ColumnBuffer());
      }
      frame.base = size - operation.arity();
      ColumnBuffer result = stack.get(size);
      result.reset(ValueType.DOUBLE);
      operation.apply(frame, result);
      Collections.swap(stack, frame.base, size);
      size = frame.base + 1;
    }
    return stack.get(0);
  }

  /**
   * What an operation can read: its operands on the stack, the variables, and the rows of the
   * batch.
   */
  final class Frame {
    private final EngineBatch batch;
    private final IntFunction<ColumnBuffer> variables;
    private int base;

    private Frame(EngineBatch batch, IntFunction<ColumnBuffer> variables) {
      this.batch = batch;
      this.variables = variables;
    }

    int rows() {
      return batch.rows();
    }

    ColumnBuffer variable(int index) {
      return variables.apply(index);
    }

    ColumnBuffer operand(int index) {
      return stack.get(base + index);
    }

    long seed(int row) {
      return StdHash.mix(featureSeed + batch.position(row));
    }

    /**
     * Points the first {@code arity} operand vectors at a row, and returns the length of the
     * longest. Returns 0 if any operand is empty in that row.
     */
    int select(int row, int arity) {
      int length = 0;
      for (int i = 0; i < arity; i++) {
        if (operand(i).isEmpty(row)) {
          return 0;
        }
        length = Math.max(length, operand(i).count(row));
      }
      for (int i = 0; i < arity; i++) {
        vectors[i].select(operand(i), row, length);
      }
      return length;
    }

    Operand vector(int index) {
      return vectors[index];
    }

    /**
     * Returns the element at {@code index} of each operand vector that {@link #select} has
     * selected.
     */
    double[] elements(int index, int arity) {
      for (int i = 0; i < arity; i++) {
        elements[i] = vectors[i].at(index);
      }
      return elements;
    }
  }
}
