package io.featuregen.core.exec;

/** A rejected value, at a row or step of the column in which it was met. */
final class RejectedValue {
  final int unit;
  final String value;
  final String reason;

  RejectedValue(int unit, String value, String reason) {
    this.unit = unit;
    this.value = value;
    this.reason = reason;
  }
}
