package io.featuregen.core.exec;

import io.featuregen.core.text.Messages;

/** A value that a feature could not use. */
public final class BadValue {
  private final int row;
  private final String feature;
  private final String origin;
  private final RejectedValue error;

  BadValue(int row, String feature, String origin, RejectedValue error) {
    this.row = row;
    this.feature = feature;
    this.origin = origin;
    this.error = error;
  }

  /** Returns a copy of this bad value with another row number. */
  public BadValue at(int otherRow) {
    return new BadValue(otherRow, feature, origin, error);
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
    return Messages.about(feature)
        + "bad value in "
        + origin
        + ": "
        + Messages.quote(error.value)
        + " "
        + error.reason
        + ".";
  }
}
