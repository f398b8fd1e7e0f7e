package io.featuregen.core.graph;

import static java.util.Arrays.asList;
import static java.util.Collections.emptyList;
import static java.util.Collections.unmodifiableMap;
import static java.util.Objects.requireNonNull;

import io.featuregen.core.bucket.HashFunction;
import io.featuregen.core.config.ConfigFiles;
import io.featuregen.core.config.FileReader;
import io.featuregen.core.error.ConfigException;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that it takes to compile a graph: the config's text, the files that it names, and the options
 * that change values. This is what travels to executors, where it is compiled once more.
 */
public final class Recipe implements Serializable {
  private static final long serialVersionUID = 1L;

  private final String json;
  private final LinkedHashMap<String, byte[]> files;
  private final HashFunction hash;
  private final Binning binning;
  private final String[] selection;
  private transient @Nullable Graph graph;

  /** Compiles a config, and keeps each file that it reads. */
  public Recipe(String json, FileReader reader, HashFunction hash, Binning binning) {
    this(json, reader, hash, binning, emptyList());
  }

  /** Like the other constructor, but only the selected features are outputs. */
  public Recipe(
      String json, FileReader reader, HashFunction hash, Binning binning, List<String> selection) {
    ConfigFiles read = new ConfigFiles(reader);
    this.graph = new Graph(json, read, hash, binning, selection);
    this.json = json;
    this.files = new LinkedHashMap<>(read.contents());
    this.hash = hash;
    this.binning = binning;
    this.selection = selection.toArray(new String[0]);
  }

  public synchronized Graph graph() {
    if (graph == null) {
      Graph compiled =
          new Graph(json, new ConfigFiles(this::file), hash, binning, asList(selection));
      if (!compiled.errors().isEmpty()) {
        throw new ConfigException(compiled.errors());
      }
      graph = compiled;
    }
    return graph;
  }

  /** Everything that keeps the recipe from running, whatever the input. */
  public List<String> problems() {
    List<String> problems = graph().errors();
    if (binning != Binning.OFF) {
      problems.addAll(graph().unfitted());
    }
    return problems;
  }

  public String json() {
    return json;
  }

  /** The content of each file, by the name that the config gives it. */
  public Map<String, byte[]> files() {
    return unmodifiableMap(files);
  }

  public HashFunction hash() {
    return hash;
  }

  public Binning binning() {
    return binning;
  }

  private byte[] file(String name) {
    return requireNonNull(files.get(name), name);
  }
}
