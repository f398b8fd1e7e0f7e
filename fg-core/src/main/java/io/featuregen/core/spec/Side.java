package io.featuregen.core.spec;

/** Where an input comes from: the part of {@code side:name} before the colon. */
public enum Side {
  USER,
  ITEM,
  CONTEXT,
  FEATURE,
  CONST;

  public boolean isColumn() {
    return this != FEATURE && this != CONST;
  }
}
