package io.featuregen.core;

import io.featuregen.core.annotation.Internal;
import io.featuregen.core.bucket.Binner;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.spec.SequenceSpec;
import java.util.OptionalInt;
import java.util.OptionalLong;

/** What a model needs to know of a feature in order to take its column. Immutable. */
public final class FgFeature {
  /** How a model takes a feature. */
  public enum Kind {
    /** The values are ids, each of which picks a row of an embedding table. */
    SPARSE,
    /** The values are measurements. */
    DENSE
  }

  private final Feature feature;

  private FgFeature(Feature feature) {
    this.feature = feature;
  }

  @Internal
  public static FgFeature of(Feature feature) {
    return new FgFeature(feature);
  }

  /** The name of the feature's column. */
  public String name() {
    return feature.name();
  }

  public Kind kind() {
    return feature.postProcessing().isSparse() ? Kind.SPARSE : Kind.DENSE;
  }

  /**
   * The size of an embedding table that holds every id that the feature can give. It is absent for
   * a dense feature, and for ids that are not binned.
   */
  public OptionalLong embeddingRows() {
    Binner binner = feature.postProcessing().binner();
    return binner != null
        ? OptionalLong.of(binner.buckets())
        : feature.definition().output().idCount();
  }

  /**
   * The number of values in a row, or in each step of a sequence. For ids this is an upper limit,
   * and 0 means any number.
   */
  public int dimension() {
    // A formula gives one number unless it is given arrays, although its column is a list.
    boolean formula = feature.operator().equals("expr_feature") && kind() == Kind.DENSE;
    return Math.max(formula ? 1 : 0, feature.definition().output().maxValues());
  }

  /**
   * The maximum number of steps of a sequence feature, where 0 means no limit. It is absent if the
   * feature is not a sequence.
   */
  public OptionalInt maxSteps() {
    SequenceSpec sequence = feature.sequence();
    return sequence == null ? OptionalInt.empty() : OptionalInt.of(sequence.length());
  }
}
