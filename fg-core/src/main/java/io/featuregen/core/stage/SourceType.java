package io.featuregen.core.stage;

/** What a feature's columns are, as far as pyfg's values depend on it. A step counts as a cell. */
public enum SourceType {
  /** Every input is one number. */
  NUMBER,
  /** The values come from a string. */
  TEXT,
  /** The values come from a list of strings. */
  TEXT_LIST,
  OTHER
}
