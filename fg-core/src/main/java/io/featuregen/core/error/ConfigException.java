package io.featuregen.core.error;

import static java.util.Arrays.asList;
import static java.util.Collections.singletonList;
import static java.util.Collections.unmodifiableList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.annotation.Internal;
import java.util.List;
import java.util.stream.Stream;

/** Everything that is wrong with a config, or with the way it fits the input's columns. */
public final class ConfigException extends FgException {
  private static final long serialVersionUID = 1L;

  private final String[] problems;

  public ConfigException(List<String> problems) {
    super(
        problems.size() == 1
            ? problems.get(0)
            : problems.size() + " problems:\n  - " + String.join("\n  - ", problems));
    this.problems = problems.toArray(new String[0]);
  }

  public ConfigException(String problem) {
    this(singletonList(problem));
  }

  @Internal
  public static void throwIfAny(List<String> problems) {
    if (!problems.isEmpty()) {
      throw new ConfigException(problems);
    }
  }

  /** One line for each error. */
  public List<String> problems() {
    return unmodifiableList(Stream.of(problems).map(Mentions::forCommandLine).collect(toList()));
  }

  /** The problems with their {@link Mentions} not yet written out. */
  @Internal
  public List<String> templates() {
    return unmodifiableList(asList(problems));
  }
}
