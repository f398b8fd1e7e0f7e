package io.featuregen.core.plan;

import io.featuregen.core.config.Findings;
import io.featuregen.core.text.Names;

/** A value that a feature could not use. */
public final class BadValue {
  private final int row;
  private final String feature;
  private final String origin;
  private final Fault fault;

  BadValue(int row, String feature, String origin, Fault fault) {
    this.row = row;
    this.feature = feature;
    this.origin = origin;
    this.fault = fault;
  }

  /** The row within the batch. */
  public int row() {
    return row;
  }

  public String feature() {
    return feature;
  }

  /** A sentence that names feature, column and value. */
  public String message() {
    return Findings.about(feature)
        + "bad value in "
        + origin
        + ": "
        + Names.quote(fault.value)
        + " "
        + fault.reason
        + ".";
  }
}
