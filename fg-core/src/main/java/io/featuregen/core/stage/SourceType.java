package io.featuregen.core.stage;

/**
 * The kind of a feature's input columns, as far as pyfg's values depend on it. In a sequence, the
 * kind describes one step.
 */
public enum SourceType {
  /** Every input is one number. */
  NUMBER,
  /** The values come from a string. */
  TEXT,
  /** The values come from a list of strings. */
  TEXT_LIST,
  OTHER
}
