package io.featuregen.core.plugin;

import java.util.List;
import java.util.Map;

/**
 * A feature's entry in fg.json. Numbers, booleans and strings are accepted in place of each other.
 * A wrong value does not throw: it is noted, so that all errors can be listed together, and the
 * fallback is returned. The engine implements this.
 */
public interface Settings {
  /** The name of the feature's output. */
  String featureName();

  /** The names in {@code expression}, without their sides. */
  List<String> inputNames();

  boolean has(String key);

  /** A required string. */
  String string(String key);

  String string(String key, String fallback);

  long integer(String key, long fallback);

  double number(String key, double fallback);

  boolean flag(String key, boolean fallback);

  /** A list of strings, which may be written as a single one. Empty if absent. */
  List<String> strings(String key);

  /** An object of strings, in its order. Empty if absent. */
  Map<String, String> map(String key);

  /** The content of the file that a required key names, which travels to the executors. */
  byte[] file(String key);

  /**
   * Notes a config error.
   *
   * @param problem completes the sentence that starts with the key, as in "must be positive"
   */
  void reject(String key, String problem);
}
