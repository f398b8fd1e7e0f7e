package io.featuregen.core.graph;

/** Which part of each feature runs. */
public enum Binning {
  /** The operator, and then the binner. */
  ON,
  /** The operator alone. Other features still read the binned values, as they do in pyfg. */
  OFF,
  /** The binner alone, on a column that carries the feature's name. */
  ONLY
}
