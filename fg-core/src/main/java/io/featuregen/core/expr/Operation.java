package io.featuregen.core.expr;

import io.featuregen.core.column.ColumnBuffer;

/** One instruction of a formula. It reads whole columns of doubles and writes another. */
interface Operation {
  /** How many operands this operation takes from the stack. */
  int arity();

  /** Writes one row to {@code result} for each row of the operands. */
  void apply(Evaluator.Frame frame, ColumnBuffer result);
}
