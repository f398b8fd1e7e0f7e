package io.featuregen.core.spec;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The errors and warnings about a config, gathered so that the user sees them all at once. */
public final class Diagnostics {
  private final Set<String> errors = new LinkedHashSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  private final Set<String> subjectsWithErrors = new HashSet<>();

  /** {@code subject} starts the message, and says what it is about. */
  public void error(String subject, String message) {
    subjectsWithErrors.add(subject);
    errors.add(subject + message);
  }

  public boolean hasErrors(String subject) {
    return subjectsWithErrors.contains(subject);
  }

  public void warn(String message) {
    warnings.add(message);
  }

  public List<String> errors() {
    return new ArrayList<>(errors);
  }

  public List<String> warnings() {
    return new ArrayList<>(warnings);
  }
}
