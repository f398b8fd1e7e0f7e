package io.featuregen.core.spec;

import static java.util.Collections.unmodifiableList;
import static java.util.Collections.unmodifiableMap;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A whole config, with its groups flattened. Immutable. */
public final class ConfigSpec {
  private final List<FeatureSpec> features;
  private final List<String> reserves;
  private final Map<String, String> aliases;

  public ConfigSpec(
      List<FeatureSpec> features, List<String> reserves, Map<String, String> aliases) {
    this.features = unmodifiableList(new ArrayList<>(features));
    this.reserves = unmodifiableList(new ArrayList<>(reserves));
    this.aliases = unmodifiableMap(new LinkedHashMap<>(aliases));
  }

  /** All features in config order, stubs included. */
  public List<FeatureSpec> features() {
    return features;
  }

  public List<String> reserves() {
    return reserves;
  }

  /** The {@code input_alias} map, from a name in the config to the column that it stands for. */
  public Map<String, String> aliases() {
    return aliases;
  }
}
