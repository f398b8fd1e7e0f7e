package io.featuregen.core.stage;

import io.featuregen.core.bucket.Binner;
import io.featuregen.core.bucket.Binners;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.hash.HashFunction;
import io.featuregen.core.spec.Assumption;
import io.featuregen.core.spec.SpecReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What happens to a kernel's result, for every operator alike: combiner or dimension, normalizer,
 * value type, prefix, binner and default. Immutable.
 */
public final class PostProcessing {
  private final Output output;
  private final @Nullable Normalizer normalizer;
  private final String prefix;
  private final @Nullable Binner binner;

  /** Whether the feature has boundaries, which changes values even where they are not applied. */
  private final boolean hasBoundaries;

  private final DefaultValue unbinnedDefault;
  private final DefaultValue finalDefault;

  private PostProcessing(
      Output output,
      @Nullable Normalizer normalizer,
      String prefix,
      @Nullable Binner binner,
      boolean hasBoundaries,
      DefaultValue unbinnedDefault) {
    this.output = output;
    this.normalizer = normalizer;
    this.prefix = prefix;
    this.binner = binner;
    this.hasBoundaries = hasBoundaries;
    this.unbinnedDefault = unbinnedDefault;
    this.finalDefault = unbinnedDefault.binned(binner);
  }

  public static PostProcessing read(SpecReader spec, Output output, HashFunction hash) {
    Binner binner = Binners.read(spec, output.valueType, hash);
    PostProcessing postProcessing =
        new PostProcessing(
            output,
            output.normalized ? Normalizer.read(spec, precision(output)) : null,
            readPrefix(spec, output),
            binner,
            binner != null && binner.kind() == Binner.Kind.BOUNDARIES,
            DefaultValue.read(spec, output, binner));
    if (postProcessing.finalDefault.error() != null) {
      spec.warn(
          "the default "
              + postProcessing.finalDefault.error()
              + ", so a row that needs it is a bad value.");
    }
    if (output.dimension > 1 && output.shape != Shape.CUT && output.shape != Shape.VECTOR) {
      spec.ignore("value_dimension", "this feature keeps all its values");
    }
    postProcessing.noteAssumptions(spec);
    return postProcessing;
  }

  /**
   * Returns this post-processing without its binner, so that it ends with the values that the
   * binner would see.
   */
  public PostProcessing withoutBinner() {
    return new PostProcessing(output, normalizer, prefix, null, hasBoundaries, unbinnedDefault);
  }

  /**
   * Returns a post-processing that only bins, for values that have already been through {@link
   * #withoutBinner}.
   */
  public PostProcessing onlyBinner() {
    Output bare = new Output(output.valueType, output.dimension, output.shape);
    return new PostProcessing(bare, null, "", binner, false, DefaultValue.none(output.valueType));
  }

  /** The type of a row, or in a sequence of a step. */
  public VectorType type() {
    ValueType type = binner == null ? output.valueType : ValueType.INT64;
    if (output.shape == Shape.WEIGHTED) {
      return VectorType.map(type, ValueType.FLOAT);
    }
    boolean single = output.dimension == 1 && output.shape != Shape.LIST;
    return single ? VectorType.scalar(type) : VectorType.list(type);
  }

  /** The type of the values before binning. */
  public ValueType valueType() {
    return output.valueType;
  }

  /** Whether the values are ids or categories, rather than measurements. */
  public boolean isSparse() {
    boolean integerIds =
        output.valueType.isInteger() && output.shape != Shape.VECTOR && !output.normalized;
    return binner != null || output.valueType == ValueType.STRING || integerIds;
  }

  public @Nullable Binner binner() {
    return binner;
  }

  public boolean hasNormalizer() {
    return normalizer != null;
  }

  public boolean hasPrefix() {
    return !prefix.isEmpty();
  }

  /** The default that the config gives, binned if there is a binner. */
  public DefaultValue defaultValue() {
    return finalDefault;
  }

  /**
   * Returns the default for input columns of the given kind. It depends on the kind because, under
   * {@code boundaries}, pyfg treats a missing number as 0.
   */
  public DefaultValue defaultValue(SourceType input) {
    return input == SourceType.NUMBER && takesMissingForZero()
        ? DefaultValue.zero(output.valueType).binned(binner)
        : finalDefault;
  }

  /** Whether a column of numbers and the same numbers as text can give different values. */
  public boolean dependsOnColumnType() {
    return takesMissingForZero() || arithmetic(SourceType.TEXT) != arithmetic(SourceType.NUMBER);
  }

  /** Returns the approximate kernel results, before the normalizer, at which the bucket changes. */
  public double[] edges() {
    double[] edges = binner == null ? new double[0] : binner.edges();
    return normalizer == null ? edges : Arrays.stream(edges).map(normalizer::inputFor).toArray();
  }

  /** New stages that lead from a kernel's result to the values that the binner sees. */
  public List<Stage> newStages(SourceType input) {
    List<Stage> stages = new ArrayList<>();
    Convert.OnNan onNan =
        output.shape == Shape.VECTOR ? Convert.OnNan.DROP_ROW : Convert.OnNan.DROP_VALUE;
    ValueType arithmetic = arithmetic(input);
    if (output.combiner != null) {
      boolean exact = output.valueType.isInteger() && normalizer == null;
      int width = Math.max(1, output.dimension);
      stages.add(new Combine(output.combiner, width, exact ? ValueType.INT64 : arithmetic, binner));
    } else {
      addDimension(stages);
    }
    if (normalizer != null) {
      stages.add(new Convert(arithmetic, onNan));
      stages.add(normalizer.newStage(arithmetic));
    }
    stages.add(Convert.before(binner, output.valueType, onNan));
    if (output.shape == Shape.WEIGHTED) {
      stages.add(Weights.lastWins());
    }
    if (!prefix.isEmpty()) {
      stages.add(Stages.prefix(prefix));
    }
    return stages;
  }

  /**
   * Whether a null in a column of numbers counts as 0. A null in a column of text still has no
   * value.
   */
  public boolean takesMissingForZero() {
    return hasBoundaries && unbinnedDefault.isEmpty() && type().isSingle();
  }

  /**
   * Returns the type in which the combiner and the normalizer compute. pyfg normalizes a float in
   * 64 bits if it comes from a string, or comes from a list of strings and has boundaries.
   */
  private ValueType arithmetic(SourceType input) {
    boolean fromText = input == SourceType.TEXT || (input == SourceType.TEXT_LIST && hasBoundaries);
    return fromText && output.takenFromInput && normalizer != null
        ? ValueType.DOUBLE
        : precision(output);
  }

  private void addDimension(List<Stage> stages) {
    int dimension = output.dimension;
    if (dimension > 0 && (output.shape == Shape.CUT || output.shape == Shape.VECTOR)) {
      stages.add(Stages.cut(dimension));
    }
    if (output.shape == Shape.VECTOR
        ? dimension > 1
        : output.shape == Shape.UNCUT && dimension == 1) {
      stages.add(Stages.requireDimension(dimension));
    }
  }

  private void noteAssumptions(SpecReader spec) {
    if (!prefix.isEmpty() && !unbinnedDefault.isEmpty()) {
      spec.assume(Assumption.DEFAULT_PREFIX);
    }
    if (spec.sequence() != null && unbinnedDefault.isEmpty()) {
      spec.assume(Assumption.EMPTY_SEQUENCE_DEFAULT);
    }
    boolean recorded = spec.sequence() == null && spec.type().matches("(id|raw)_feature");
    if (!recorded
        && (normalizer != null || Convert.takesAnyInteger(binner) || takesMissingForZero())) {
      spec.assume(Assumption.SHARED_RULES);
    }
    noteTypeAssumptions(spec, output.valueType);
  }

  private void noteTypeAssumptions(SpecReader spec, ValueType type) {
    if (binner == null) {
      if (type == ValueType.DOUBLE) {
        spec.assume(Assumption.DOUBLE_WIDTH);
      }
    } else if (binner.inputType() == ValueType.DOUBLE) {
      spec.assume(Assumption.DOUBLE_HASH);
    } else if (binner.inputType() == ValueType.STRING && type != ValueType.STRING) {
      spec.assume(type.isInteger() ? Assumption.INTEGER_HASH : Assumption.FLOAT_TEXT);
    }
  }

  /**
   * Returns the prefix of the feature's values, or empty text if there is none. Under {@code
   * num_buckets} there is none, because pyfg is proved to bin the bare value.
   */
  private static String readPrefix(SpecReader spec, Output output) {
    if (!output.prefixed || Binners.isSet(spec, "num_buckets")) {
      return "";
    }
    String name = spec.memberName();
    if (!name.equals(spec.featureName())) {
      spec.assume(Assumption.GROUP_PREFIX);
    }
    return name + "_";
  }

  private static ValueType precision(Output output) {
    return output.valueType == ValueType.FLOAT ? ValueType.FLOAT : ValueType.DOUBLE;
  }
}
