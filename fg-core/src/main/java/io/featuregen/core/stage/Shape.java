package io.featuregen.core.stage;

/** What {@code value_dimension} means for an operator. */
public enum Shape {
  /** Keep at most that many values. */
  CUT,

  /** A vector: a longer one is cut, and a shorter one is a bad value. */
  VECTOR,

  /** It only sets the column type. Several values for a scalar column are a bad value. */
  UNCUT,

  /** It has no effect: the result is a list of any length. */
  LIST,

  /** It has no effect: the result is a map from id to weight. */
  WEIGHTED
}
