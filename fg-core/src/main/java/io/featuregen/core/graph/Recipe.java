package io.featuregen.core.graph;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The config in a handler that release 1948d2c serialized. Only deserialization makes one. */
public final class Recipe implements Serializable {
  private static final long serialVersionUID = 1L;

  private final String json;
  private final LinkedHashMap<String, byte[]> files;
  private final String[] selection;

  // This constructor is never called. It exists because the compiler requires final fields to be
  // set.
  Recipe(String json, Map<String, byte[]> files, String[] selection) {
    this.json = json;
    this.files = new LinkedHashMap<>(files);
    this.selection = selection;
  }

  public String json() {
    return json;
  }

  /** The content of a file that the config names. */
  public byte[] file(String name) {
    return requireNonNull(files.get(name), name);
  }

  public List<String> selection() {
    return Arrays.asList(selection);
  }
}
