package io.featuregen.core.exec;

/** A rejected value, at a row or step of the column in which it was met. */
final class RejectedValue {
  final int element;
  final String value;
  final String reason;

  RejectedValue(int element, String value, String reason) {
    this.element = element;
    this.value = value;
    this.reason = reason;
  }
}
