package io.featuregen.core.plan;

/** A rejected value, at a row or step of the column in which it was met. */
final class Fault {
  final int unit;
  final String value;
  final String reason;

  Fault(int unit, String value, String reason) {
    this.unit = unit;
    this.value = value;
    this.reason = reason;
  }
}
