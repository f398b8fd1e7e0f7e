package io.featuregen.core.expr;

import java.util.function.DoubleBinaryOperator;

/**
 * The binary operators, apart from {@code ^}. The parser tries them in order, so a symbol such as
 * {@code <} must come after any longer symbol that starts with it.
 */
@SuppressWarnings("ImmutableEnumChecker") // Operations hold no state.
enum Infix {
  OR("||", 1, (a, b) -> truth(a != 0 || b != 0)),
  AND("&&", 2, (a, b) -> truth(a != 0 && b != 0)),
  BIT_OR("|", 3, (a, b) -> (double) ((long) a | (long) b)),
  BIT_AND("&", 4, (a, b) -> (double) ((long) a & (long) b)),
  AT_MOST("<=", 5, (a, b) -> truth(a <= b)),
  AT_LEAST(">=", 5, (a, b) -> truth(a >= b)),
  EQUAL("==", 5, (a, b) -> truth(a == b)),
  UNEQUAL("!=", 5, (a, b) -> truth(a != b)),
  LESS("<", 5, (a, b) -> truth(a < b)),
  GREATER(">", 5, (a, b) -> truth(a > b)),
  PLUS("+", 6, Double::sum),
  MINUS("-", 6, (a, b) -> a - b),
  TIMES("*", 7, (a, b) -> a * b),
  DIVIDED("/", 7, (a, b) -> a / b);

  final String symbol;
  final int strength;
  final Operation operation;

  Infix(String symbol, int strength, DoubleBinaryOperator function) {
    this.symbol = symbol;
    this.strength = strength;
    this.operation = Operations.binary(function);
  }

  private static double truth(boolean value) {
    return value ? 1 : 0;
  }
}
