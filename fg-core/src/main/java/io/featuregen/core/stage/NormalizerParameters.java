package io.featuregen.core.stage;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.text.Messages;
import java.util.LinkedHashMap;
import java.util.Map;

/** The {@code key=value,key=value} text of a normalizer. Each parameter is taken once. */
final class NormalizerParameters {
  private final SpecReader spec;
  private final String key;
  private final ValueType precision;
  private final Map<String, String> unused = new LinkedHashMap<>();

  /**
   * Parses the parameters. Only commas outside parentheses separate them, because the function
   * calls of a formula may hold commas too.
   */
  NormalizerParameters(SpecReader spec, String key, String text, ValueType precision) {
    this.spec = spec;
    this.key = key;
    this.precision = precision;
    int depth = 0;
    int start = 0;
    for (int i = 0; i < text.length(); i++) {
      char character = text.charAt(i);
      depth += character == '(' ? 1 : character == ')' ? -1 : 0;
      if (character == ',' && depth <= 0) {
        add(text.substring(start, i));
        start = i + 1;
      }
    }
    add(text.substring(start));
  }

  String required(String name) {
    String value = unused.remove(name);
    if (value == null || value.isEmpty()) {
      spec.reject(key, "lacks the parameter " + Messages.quote(name));
      return "";
    }
    return value;
  }

  double number(String name) {
    String text = required(name);
    return text.isEmpty() ? Double.NaN : precision.round(spec.numberIn(key, text));
  }

  double number(String name, double fallback) {
    return unused.containsKey(name) ? number(name) : fallback;
  }

  void warnOfUnused() {
    for (String name : unused.keySet()) {
      spec.warn("the normalizer's parameter " + Messages.quote(name) + " is ignored.");
    }
  }

  private void add(String pair) {
    int equals = pair.indexOf('=');
    if (equals > 0) {
      unused.put(pair.substring(0, equals).trim(), pair.substring(equals + 1).trim());
    } else if (!pair.trim().isEmpty()) {
      spec.reject(key, "holds " + Messages.quote(pair) + " where key=value belongs");
    }
  }
}
