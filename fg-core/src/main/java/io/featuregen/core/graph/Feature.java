package io.featuregen.core.graph;

import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.column.FieldType;
import io.featuregen.core.config.Choice;
import io.featuregen.core.config.Entry;
import io.featuregen.core.config.SequenceSpec;
import io.featuregen.core.config.Side;
import io.featuregen.core.operator.Definition;
import io.featuregen.core.stage.Tail;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A feature, ready to run. Immutable. */
public final class Feature {
  private final Entry entry;
  private final Definition definition;
  private final List<Source> sources;
  private final @Nullable SequenceSpec sequence;
  private final Tail tail;
  private final boolean stub;

  Feature(
      Entry entry,
      Definition definition,
      List<Source> sources,
      @Nullable SequenceSpec sequence,
      Tail tail,
      boolean stub) {
    this.entry = entry;
    this.definition = definition;
    this.sources = sources;
    this.sequence = sequence;
    this.tail = tail;
    this.stub = stub;
  }

  public String name() {
    return entry.featureName();
  }

  /** The {@code feature_type} without {@code sequence_}. */
  public String operator() {
    return entry.type();
  }

  public Definition definition() {
    return definition;
  }

  public List<Source> sources() {
    return sources;
  }

  /** The names of the features that this one reads. */
  public List<String> dependencies() {
    return sources.stream()
        .filter(source -> source.side() == Side.FEATURE)
        .map(Source::name)
        .distinct()
        .collect(toList());
  }

  public @Nullable SequenceSpec sequence() {
    return sequence;
  }

  public Tail tail() {
    return tail;
  }

  public boolean isStub() {
    return stub;
  }

  /** Whether its entry has errors, so that its type means nothing. */
  public boolean isFaulty() {
    return entry.isFaulty();
  }

  /** The rules of our own that it rests on, as far as the config alone tells. */
  public Set<Choice> choices() {
    return Collections.unmodifiableSet(entry.choices());
  }

  public FieldType type() {
    return sequence == null ? tail.type() : tail.type().stepped();
  }

  Feature withoutBinner() {
    return tail.binner() == null
        ? this
        : new Feature(entry, definition, sources, sequence, tail.withoutBinner(), stub);
  }

  Feature onlyBinner() {
    Definition reader = definition.readingFinished(name(), tail.withoutBinner().type());
    Source column = new Source(reader.inputs().get(0), name(), sequence != null);
    return new Feature(
        entry,
        reader,
        singletonList(column),
        sequence == null ? null : sequence.uncut(),
        tail.onlyBinner(),
        stub);
  }
}
