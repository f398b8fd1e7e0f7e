package io.featuregen.core.spec;

import io.featuregen.core.text.Delimiter;

/** How a feature's inputs are cut into steps. */
public final class SequenceSpec {
  private final String prefix;
  private final Delimiter delimiter;
  private final int maxSteps;

  private SequenceSpec(String prefix, Delimiter delimiter, int maxSteps) {
    this.prefix = prefix;
    this.delimiter = delimiter;
    this.maxSteps = maxSteps;
  }

  /** Reads the keys of a group, or of a flat sequence feature, for which the prefix is empty. */
  public static SequenceSpec read(KeyReader keys, String prefix) {
    String delimiter = keys.string("sequence_delim", "");
    int length = (int) keys.integer("sequence_length", 0, 0, Integer.MAX_VALUE);
    return new SequenceSpec(
        prefix,
        Delimiter.exactly(delimiter.isEmpty() ? ";" : delimiter),
        length == 0 ? Integer.MAX_VALUE : length);
  }

  /** The prefix that a group puts before the names of its members and of their per-step columns. */
  public String prefix() {
    return prefix;
  }

  public boolean isGroup() {
    return !prefix.isEmpty();
  }

  public Delimiter delimiter() {
    return delimiter;
  }

  public int maxSteps() {
    return maxSteps;
  }

  /** {@code sequence_length} as a config writes it, where 0 means no limit. */
  public int length() {
    return maxSteps == Integer.MAX_VALUE ? 0 : maxSteps;
  }

  public SequenceSpec uncut() {
    return new SequenceSpec(prefix, delimiter, Integer.MAX_VALUE);
  }
}
