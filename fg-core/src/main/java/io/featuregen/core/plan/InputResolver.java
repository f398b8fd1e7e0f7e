package io.featuregen.core.plan;

import static java.util.Collections.emptyList;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.operator.Definition;
import io.featuregen.core.operator.Input;
import io.featuregen.core.spec.Assumption;
import io.featuregen.core.spec.FeatureSpec;
import io.featuregen.core.spec.InputLocation;
import io.featuregen.core.spec.InputRef;
import io.featuregen.core.spec.SequenceSpec;
import io.featuregen.core.spec.Side;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Suggestions;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decides what the inputs of one feature read, and which of them are cut into steps. */
final class InputResolver {
  private static final String FIELDS = "sequence_fields";

  private final SpecReader spec;
  private final Definition definition;
  private final Map<String, FeatureSpec> features;
  private final Map<String, String> aliases;
  private final @Nullable SequenceSpec sequence;
  private final String prefix;
  private final List<String> fields;

  private final InputLocation.Finder columns;

  InputResolver(
      SpecReader spec,
      InputLocation.Finder columns,
      Definition definition,
      Map<String, FeatureSpec> features,
      Map<String, String> aliases) {
    this.spec = spec;
    this.columns = columns;
    this.definition = definition;
    this.features = features;
    this.aliases = aliases;
    this.sequence = spec.sequence();
    this.prefix = sequence == null ? "" : sequence.prefix();
    this.fields = sequence == null ? emptyList() : spec.strings(FIELDS);
  }

  List<ResolvedInput> resolve() {
    List<ResolvedInput> sources = definition.inputs().stream().map(this::resolve).collect(toList());
    if (sequence != null && !spec.hasErrors()) {
      checkFields();
      if (sources.stream().noneMatch(ResolvedInput::isPerStep)) {
        spec.error(
            "it is a sequence, but none of its inputs ("
                + sources.stream().map(ResolvedInput::describe).collect(joining(", "))
                + ") is read step by step. Name one in '"
                + FIELDS
                + "', or give it the side 'item'.");
      }
    }
    return sources;
  }

  private ResolvedInput resolve(Input input) {
    InputRef ref = input.ref();
    boolean listed = sequence != null && isSequenceInput(ref);
    boolean perStep =
        listed || (sequence != null && definition.stepping() == Definition.Stepping.BROADCAST);
    if (ref.side() == Side.CONST) {
      return new ResolvedInput(input, ref.name(), perStep, emptyList());
    }
    if (ref.side() == Side.FEATURE) {
      String target = featureName(ref);
      return new ResolvedInput(
          input, target, perStep || isSibling(target) || isOnlySequence(target), emptyList());
    }
    String group = listed ? prefix : "";
    String column =
        aliases.getOrDefault(
            group + ref.name(), group + aliases.getOrDefault(ref.name(), ref.name()));
    if (!column.equals(group + ref.name())) {
      spec.assume(Assumption.INPUT_ALIAS);
    }
    return new ResolvedInput(input, column, perStep, columns.find(ref, column, perStep));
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

  /**
   * Returns the full name of the feature that a {@code feature:} input reads. Within a group a bare
   * name means the sibling, unless that would be the feature itself.
   */
  private String featureName(InputRef ref) {
    String sibling = prefix + ref.name();
    boolean outerNamesake = sibling.equals(spec.featureName()) && features.containsKey(ref.name());
    if (features.containsKey(sibling) && !outerNamesake) {
      return sibling;
    }
    if (!features.containsKey(ref.name())) {
      spec.error(
          String.format(
              "'%s' reads a feature that is not defined: %s -> %s.%s",
              ref.key(),
              spec.featureName(),
              Messages.quote(ref.name()),
              Suggestions.suggest(sibling, others())));
    }
    return ref.name();
  }

  private List<String> others() {
    return features.keySet().stream()
        .filter(name -> !name.equals(spec.featureName()))
        .collect(toList());
  }

  private boolean isSibling(String feature) {
    FeatureSpec target = features.get(feature);
    SequenceSpec other = target == null ? null : target.sequence();
    return other != null && other.isGroup() && other.prefix().equals(prefix);
  }

  /**
   * Whether the feature being resolved is a flat sequence whose only input is another sequence
   * feature.
   */
  private boolean isOnlySequence(String feature) {
    FeatureSpec target = features.get(feature);
    return sequence != null
        && !sequence.isGroup()
        && definition.inputs().size() == 1
        && target != null
        && target.sequence() != null;
  }

  private void checkFields() {
    List<String> names =
        definition.inputs().stream().map(input -> input.ref().name()).collect(toList());
    for (String field : fields) {
      if (!names.contains(field)) {
        spec.warn(
            "'"
                + FIELDS
                + "' names "
                + Messages.quote(field)
                + ", which is not one of its inputs."
                + Suggestions.suggest(field, names));
      }
    }
  }
}
