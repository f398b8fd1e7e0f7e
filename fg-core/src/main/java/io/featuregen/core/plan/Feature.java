package io.featuregen.core.plan;

import static java.util.Collections.singletonList;
import static java.util.Collections.unmodifiableList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.column.VectorType;
import io.featuregen.core.hash.HashFunction;
import io.featuregen.core.operator.Definition;
import io.featuregen.core.operator.Operators;
import io.featuregen.core.spec.Assumption;
import io.featuregen.core.spec.ConfigValue;
import io.featuregen.core.spec.FeatureSpec;
import io.featuregen.core.spec.InputLocation;
import io.featuregen.core.spec.SequenceSpec;
import io.featuregen.core.spec.Side;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.stage.PostProcessing;
import io.featuregen.core.text.Delimiter;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A feature, ready to run. Immutable. */
public final class Feature {
  private final FeatureSpec spec;
  private final Definition definition;
  private final List<ResolvedInput> sources;
  private final @Nullable SequenceSpec sequence;
  private final PostProcessing postProcessing;
  private final VectorType type;
  private final boolean stub;
  private final boolean hasErrors;
  private final Set<Assumption> assumptions;

  /** Compiles a spec. {@code all} holds the specs that it may refer to. */
  Feature(
      FeatureSpec spec,
      SpecReader keys,
      Map<String, FeatureSpec> all,
      Map<String, String> aliases,
      HashFunction hash) {
    this.spec = spec;
    definition = Operators.define(keys);
    postProcessing = PostProcessing.read(keys, definition.output(), hash);
    sources =
        unmodifiableList(
            new InputResolver(keys, spec.columns(), definition, all, aliases).resolve());
    sequence = spec.sequence();
    type = typeOf(postProcessing, sequence);
    stub = keys.flag("stub_type", false);
    if (!keys.separator().equals(Delimiter.STANDARD)
        && !definition.splitsText()
        && !spec.type().equals("custom_feature")) {
      keys.ignore("separator", "this feature takes its text whole");
    }
    keys.checkUnreadKeys();
    hasErrors = keys.hasErrors();
    assumptions = keys.assumptions();
  }

  private Feature(
      Feature base,
      Definition definition,
      List<ResolvedInput> sources,
      @Nullable SequenceSpec sequence,
      PostProcessing postProcessing) {
    this.spec = base.spec;
    this.definition = definition;
    this.sources = sources;
    this.sequence = sequence;
    this.postProcessing = postProcessing;
    this.type = typeOf(postProcessing, sequence);
    this.stub = base.stub;
    this.hasErrors = base.hasErrors;
    this.assumptions = base.assumptions;
  }

  public FeatureSpec spec() {
    return spec;
  }

  public String name() {
    return spec.name();
  }

  /** The {@code feature_type} without {@code sequence_}. */
  public String operator() {
    return spec.type();
  }

  public Definition definition() {
    return definition;
  }

  public List<ResolvedInput> inputs() {
    return sources;
  }

  /** The names of the features that this one reads. */
  public List<String> dependencies() {
    return sources.stream()
        .filter(source -> source.side() == Side.FEATURE)
        .map(ResolvedInput::name)
        .distinct()
        .collect(toList());
  }

  public @Nullable SequenceSpec sequence() {
    return sequence;
  }

  public PostProcessing postProcessing() {
    return postProcessing;
  }

  public boolean isStub() {
    return stub;
  }

  /** Whether the feature's spec has errors, in which case its {@link #type} is meaningless. */
  public boolean hasErrors() {
    return hasErrors;
  }

  /** The assumptions that the feature rests on, as far as they follow from the config alone. */
  public Set<Assumption> assumptions() {
    return assumptions;
  }

  public VectorType type() {
    return type;
  }

  /**
   * Whether the feature asks {@code featuregen fit} for a binner, normalizer or default that it
   * does not have yet.
   */
  public boolean isUnfitted() {
    return waitsForValues()
        || (!spec.keys().get(Graph.FIT).isAbsent() && postProcessing.binner() == null);
  }

  /**
   * Whether the feature asks {@code featuregen fit} for a normalizer or a default, without which
   * even its unbinned values are wrong.
   */
  public boolean waitsForValues() {
    ConfigValue fit = spec.keys().get(Graph.FIT);
    return !fit.get("normalizer").isAbsent() || !fit.get("default").isAbsent();
  }

  /**
   * Whether the feature has {@code bucketize_boundaries}, the only binner that EasyRec's model
   * leaves to the generator.
   */
  public boolean isBinnedByGenerator() {
    return !spec.keys().get("bucketize_boundaries").isEmpty();
  }

  /**
   * Returns this feature without its binner. Features that depend on it still read the binned
   * values, as they do in pyfg.
   */
  public Feature withoutBinner() {
    return postProcessing.binner() == null
        ? this
        : new Feature(this, definition, sources, sequence, postProcessing.withoutBinner());
  }

  /**
   * Returns a feature that only applies this feature's binner, to the input column that has this
   * feature's name.
   */
  public Feature onlyBinner() {
    Definition reader = definition.readingFinished(name(), postProcessing.withoutBinner().type());
    ResolvedInput column =
        new ResolvedInput(
            reader.inputs().get(0),
            name(),
            sequence != null,
            singletonList(InputLocation.whole(name())));
    return new Feature(
        this,
        reader,
        singletonList(column),
        sequence == null ? null : sequence.uncut(),
        postProcessing.onlyBinner());
  }

  private static VectorType typeOf(PostProcessing postProcessing, @Nullable SequenceSpec sequence) {
    return sequence == null ? postProcessing.type() : postProcessing.type().stepped();
  }
}
