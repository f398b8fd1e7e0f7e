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

  /** Returns the string value of a required key. */
  String string(String key);

  String string(String key, String fallback);

  long integer(String key, long fallback);

  double number(String key, double fallback);

  boolean flag(String key, boolean fallback);

  /**
   * Returns a key's list of strings, which the config may also write as a single string. The list
   * is empty if the key is absent.
   */
  List<String> strings(String key);

  /**
   * Returns the members of a key's JSON object as strings, in config order. The map is empty if the
   * key is absent.
   */
  Map<String, String> map(String key);

  /**
   * Returns the content of the file that a required key names. The file is shipped to the executors
   * with the config.
   */
  byte[] file(String key);

  /**
   * Notes a config error.
   *
   * @param problem completes the sentence that starts with the key, as in "must be positive"
   */
  void reject(String key, String problem);
}
