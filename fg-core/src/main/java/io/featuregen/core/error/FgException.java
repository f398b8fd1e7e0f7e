package io.featuregen.core.error;

import io.featuregen.core.annotation.Internal;

/** An error in the user's config, data or arguments, as opposed to a defect of featuregen. */
public class FgException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String template;

  public FgException(String message) {
    super(Mentions.forCommandLine(String.valueOf(message)));
    template = String.valueOf(message);
  }

  public FgException(String message, Throwable cause) {
    super(Mentions.forCommandLine(String.valueOf(message)), cause);
    template = String.valueOf(message);
  }

  /**
   * The message with its {@link Mentions} not yet written out, for a front end or for a longer
   * message.
   */
  @Internal
  public String template() {
    return template;
  }
}
