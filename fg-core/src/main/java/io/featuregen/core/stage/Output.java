package io.featuregen.core.stage;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.spec.SpecReader;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What an operator says about its result, from which its {@link PostProcessing} is built. */
public final class Output {
  final ValueType valueType;
  final int dimension;
  final Shape shape;
  @Nullable Combiner combiner;
  boolean normalized;
  boolean prefixed;
  boolean takenFromInput;
  String implicitDefault = "";
  private OptionalLong idCount = OptionalLong.empty();
  @Nullable Function<String, List<String>> defaultReader;

  public Output(ValueType valueType, int dimension, Shape shape) {
    this.valueType = valueType;
    this.dimension = dimension;
    this.shape = shape;
  }

  /** Returns the output of an operator that scores its inputs with a single number. */
  public static Output score(SpecReader spec) {
    if (spec.dimension(1) > 1) {
      spec.ignore("value_dimension", "the result is one number");
    }
    return new Output(spec.valueType(ValueType.FLOAT), 1, Shape.VECTOR).normalized();
  }

  public Output combinedBy(@Nullable Combiner newCombiner) {
    combiner = newCombiner;
    return this;
  }

  /** Declares that the operator accepts a {@code normalizer}. */
  public Output normalized() {
    normalized = true;
    return this;
  }

  /** Declares that the operator accepts {@code need_prefix}, and reads that key. */
  public Output prefixed(SpecReader spec, boolean byDefault) {
    prefixed = spec.flag("need_prefix", byDefault) && valueType == ValueType.STRING;
    if (!prefixed && spec.flag("need_prefix", false)) {
      spec.ignore("need_prefix", "a number cannot carry a prefix");
    }
    return this;
  }

  /**
   * Declares that the operator computes no number itself, but passes on values of its first input.
   */
  public Output takenFromInput() {
    takenFromInput = true;
    return this;
  }

  /** Sets the default for a feature that has no {@code default_value}. */
  public Output implicitDefault(String value) {
    implicitDefault = value;
    return this;
  }

  /**
   * Sets the function that turns {@code default_value} into values, instead of splitting it at the
   * separator.
   */
  public Output defaultReadBy(Function<String, List<String>> reader) {
    defaultReader = reader;
    return this;
  }

  public ValueType valueType() {
    return valueType;
  }

  public int dimension() {
    return dimension;
  }

  public boolean isVector() {
    return shape == Shape.VECTOR;
  }

  /** Declares that the operator gives ids of its own, all of them below {@code count}. */
  public Output idsBelow(long count) {
    idCount = OptionalLong.of(count);
    return this;
  }

  public OptionalLong idCount() {
    return idCount;
  }

  /** The most values of a row, or 0 if there is no limit. */
  public int maxValues() {
    boolean limited =
        shape == Shape.CUT || shape == Shape.VECTOR || (shape == Shape.UNCUT && dimension == 1);
    return limited ? dimension : 0;
  }

  public @Nullable Combiner combiner() {
    return combiner;
  }

  public boolean takesNormalizer() {
    return normalized;
  }
}
