package io.featuregen.spark.option;

import static java.util.Collections.unmodifiableMap;

import io.featuregen.core.error.FgException;
import io.featuregen.core.error.Mentions;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Suggestions;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The options that a command takes, in the order of its help. Immutable. */
public final class OptionList implements Iterable<Option<?>> {
  private final Map<String, Option<?>> options = new LinkedHashMap<>();

  private OptionList(Stream<Option<?>> options) {
    options.forEach(option -> this.options.put(option.name(), option));
  }

  public static OptionList of(Option<?>... options) {
    return new OptionList(Stream.of(options));
  }

  public OptionList and(Option<?>... more) {
    return and(of(more));
  }

  public OptionList and(OptionList more) {
    return new OptionList(Stream.concat(options.values().stream(), more.options.values().stream()));
  }

  /** The option of a name in any front end's spelling. */
  public Option<?> named(String name) {
    String canonical = name.toLowerCase(Locale.ROOT).replace('_', '-').replaceFirst("^--", "");
    return find(canonical)
        .orElseThrow(
            () ->
                new FgException(
                    "There is no option "
                        + Messages.quote(name)
                        + " here."
                        + explainAbsence(canonical)));
  }

  Optional<Option<?>> find(String name) {
    return Optional.ofNullable(options.get(name));
  }

  @Override
  public Iterator<Option<?>> iterator() {
    return unmodifiableMap(options).values().iterator();
  }

  private String explainAbsence(String name) {
    if (Options.OF_RUN.find(name).isPresent()) {
      return " A run takes it.";
    }
    String nearest = Suggestions.closest(name, options.keySet());
    return nearest == null ? "" : " Did you mean " + Mentions.option(nearest) + "?";
  }
}
