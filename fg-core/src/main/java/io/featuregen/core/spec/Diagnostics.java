package io.featuregen.core.spec;

import io.featuregen.core.text.Messages;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The errors and warnings about a config, gathered so that the user sees them all at once. */
public final class Diagnostics {
  private final Set<String> errors = new LinkedHashSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  private final Set<String> subjectsWithErrors = new HashSet<>();

  private final Map<String, Integer> lines = new HashMap<>();

  /**
   * Records the config line of a subject, such as a feature, so that errors about the subject can
   * name the line.
   */
  public void locate(String subject, int line) {
    lines.put(subject, line);
  }

  /**
   * Records an error. {@code subject} says what the error is about, and is put in front of {@code
   * message}.
   */
  public void error(String subject, String message) {
    subjectsWithErrors.add(subject);
    errors.add(Messages.atLine(lines.getOrDefault(subject, 0)) + subject + message);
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
