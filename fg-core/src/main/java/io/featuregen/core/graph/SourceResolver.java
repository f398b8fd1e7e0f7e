package io.featuregen.core.graph;

import static java.util.Collections.emptyList;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.config.Choice;
import io.featuregen.core.config.Entry;
import io.featuregen.core.config.InputRef;
import io.featuregen.core.config.SequenceSpec;
import io.featuregen.core.config.Side;
import io.featuregen.core.operator.Definition;
import io.featuregen.core.operator.Input;
import io.featuregen.core.text.Names;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decides what the inputs of one feature read, and which of them are cut into steps. */
final class SourceResolver {
  private static final String FIELDS = "sequence_fields";

  private final Entry entry;
  private final Definition definition;
  private final Map<String, Entry> entries;
  private final Map<String, String> aliases;
  private final @Nullable SequenceSpec sequence;
  private final String prefix;
  private final List<String> fields;

  SourceResolver(
      Entry entry, Definition definition, Map<String, Entry> entries, Map<String, String> aliases) {
    this.entry = entry;
    this.definition = definition;
    this.entries = entries;
    this.aliases = aliases;
    this.sequence = entry.sequence();
    this.prefix = sequence == null ? "" : sequence.prefix();
    this.fields = sequence == null ? emptyList() : entry.strings(FIELDS);
  }

  List<Source> resolve() {
    List<Source> sources = definition.inputs().stream().map(this::resolve).collect(toList());
    if (sequence != null && !entry.isFaulty()) {
      checkFields();
      if (sources.stream().noneMatch(Source::isPerStep)) {
        entry.error(
            "it is a sequence, but none of its inputs ("
                + sources.stream().map(Source::describe).collect(joining(", "))
                + ") is read step by step. Name one in '"
                + FIELDS
                + "', or give it the side 'item'.");
      }
    }
    return sources;
  }

  private Source resolve(Input input) {
    InputRef ref = input.ref();
    boolean listed = sequence != null && isSequenceInput(ref);
    boolean perStep =
        listed || (sequence != null && definition.stepping() == Definition.Stepping.BROADCAST);
    if (ref.side() == Side.CONST) {
      return new Source(input, ref.name(), perStep);
    }
    if (ref.side() == Side.FEATURE) {
      String target = featureName(ref);
      return new Source(input, target, perStep || isSibling(target));
    }
    String group = listed ? prefix : "";
    String column =
        aliases.getOrDefault(
            group + ref.name(), group + aliases.getOrDefault(ref.name(), ref.name()));
    if (!column.equals(group + ref.name())) {
      entry.assume(Choice.INPUT_ALIAS);
    }
    return new Source(input, column, perStep);
  }

  private boolean isSequenceInput(InputRef ref) {
    if (!fields.isEmpty()) {
      return fields.contains(ref.name());
    }
    if (prefix.isEmpty() && definition.stepping() == Definition.Stepping.ALL_WHEN_FLAT) {
      return true;
    }
    return definition.inputs().size() == 1 ? ref.side().isColumn() : ref.side() == Side.ITEM;
  }

  /** Within a group a bare name means the sibling, unless that would be the feature itself. */
  private String featureName(InputRef ref) {
    String sibling = prefix + ref.name();
    boolean outerNamesake = sibling.equals(entry.featureName()) && entries.containsKey(ref.name());
    if (entries.containsKey(sibling) && !outerNamesake) {
      return sibling;
    }
    if (!entries.containsKey(ref.name())) {
      entry.error(
          String.format(
              "'%s' reads a feature that is not defined: %s -> %s.%s",
              ref.key(),
              entry.featureName(),
              Names.quote(ref.name()),
              Names.suggest(sibling, others())));
    }
    return ref.name();
  }

  private List<String> others() {
    return entries.keySet().stream()
        .filter(name -> !name.equals(entry.featureName()))
        .collect(toList());
  }

  private boolean isSibling(String feature) {
    Entry target = entries.get(feature);
    SequenceSpec other = target == null ? null : target.sequence();
    return other != null && other.isGroup() && other.prefix().equals(prefix);
  }

  private void checkFields() {
    List<String> names =
        definition.inputs().stream().map(input -> input.ref().name()).collect(toList());
    for (String field : fields) {
      if (!names.contains(field)) {
        entry.warn(
            "'"
                + FIELDS
                + "' names "
                + Names.quote(field)
                + ", which is not one of its inputs."
                + Names.suggest(field, names));
      }
    }
  }
}
