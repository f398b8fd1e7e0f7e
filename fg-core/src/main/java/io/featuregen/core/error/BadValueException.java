package io.featuregen.core.error;

/** A row holds a value that a feature cannot use. The message names feature, column and value. */
public final class BadValueException extends FgException {
  private static final long serialVersionUID = 1L;

  public BadValueException(String message) {
    super(message);
  }
}
