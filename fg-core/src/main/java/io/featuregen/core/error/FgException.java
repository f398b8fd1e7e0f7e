package io.featuregen.core.error;

/** An error in the user's config, data or arguments, as opposed to a defect of featuregen. */
public class FgException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public FgException(String message) {
    super(message);
  }

  public FgException(String message, Throwable cause) {
    super(message, cause);
  }
}
