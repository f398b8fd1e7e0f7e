package io.featuregen.core.config;

import io.featuregen.core.text.Names;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The errors and warnings about a config, gathered so that the user sees them all at once. */
public final class Findings {
  private final Set<String> errors = new LinkedHashSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  public void error(String message) {
    errors.add(message);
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

  /** Starts a message about a feature. */
  public static String about(String feature) {
    return "Feature " + Names.quote(feature) + ": ";
  }
}
