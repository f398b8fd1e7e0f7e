package io.featuregen.core.stage;

/** What {@code value_dimension} means for an operator. */
public enum Shape {
  /** A row keeps at most {@code value_dimension} values. */
  CUT,

  /**
   * A row is a vector of {@code value_dimension} values. A longer row is cut, and a shorter one is
   * a bad value.
   */
  VECTOR,

  /**
   * The dimension only sets the column type. Several values for a scalar column are a bad value.
   */
  UNCUT,

  /** The dimension has no effect: the result is a list of any length. */
  LIST,

  /** The dimension has no effect: the result is a map from id to weight. */
  WEIGHTED
}
