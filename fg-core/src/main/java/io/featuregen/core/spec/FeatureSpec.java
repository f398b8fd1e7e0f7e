package io.featuregen.core.spec;

import static java.util.Collections.unmodifiableSet;

import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One feature as the config describes it. Immutable. */
public final class FeatureSpec {
  private final String name;
  private final String type;
  private final @Nullable SequenceSpec sequence;
  private final ConfigValue keys;
  private final Set<String> parsedKeys;
  private final InputLocation.Finder columns;

  /**
   * Describes a feature.
   *
   * @param name the feature's own name, without that of its group
   * @param parsedKeys the keys that the dialect has dealt with
   */
  public FeatureSpec(
      String name,
      String type,
      @Nullable SequenceSpec sequence,
      ConfigValue keys,
      Set<String> parsedKeys,
      InputLocation.Finder columns) {
    this.columns = columns;
    this.name = name;
    this.type = type;
    this.sequence = sequence;
    this.keys = keys;
    this.parsedKeys = unmodifiableSet(new LinkedHashSet<>(parsedKeys));
  }

  /**
   * The name of the feature's output, which starts with the group's prefix if the feature is in a
   * group.
   */
  public String name() {
    return sequence == null ? name : sequence.prefix() + name;
  }

  /** The feature's own name, without the prefix of its group. */
  public String memberName() {
    return name;
  }

  /** The {@code feature_type} without {@code sequence_}. */
  public String type() {
    return type;
  }

  public @Nullable SequenceSpec sequence() {
    return sequence;
  }

  public ConfigValue keys() {
    return keys;
  }

  public InputLocation.Finder columns() {
    return columns;
  }

  /** Returns a copy of this spec with the keys and input locations that a dialect has rewritten. */
  public FeatureSpec restated(Map<String, ConfigValue> newKeys, InputLocation.Finder newColumns) {
    return new FeatureSpec(
        name, type, sequence, ConfigValue.object(newKeys), parsedKeys, newColumns);
  }

  Set<String> parsedKeys() {
    return parsedKeys;
  }
}
