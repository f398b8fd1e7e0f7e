package io.featuregen.core.stage;

import static java.util.Arrays.asList;
import static java.util.Collections.singletonList;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.expr.Evaluator;
import io.featuregen.core.expr.Formula;
import io.featuregen.core.spec.SpecReader;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A feature's {@code normalizer}. Immutable. For a float feature its parameters have 32 bits, even
 * where the arithmetic has 64.
 */
final class Normalizer {
  private static final String KEY = "normalizer";
  private static final List<String> METHODS = asList("log10", "zscore", "minmax", "expression");

  /** Makes the stage of one thread, for arithmetic in the given type. */
  private final Function<ValueType, Stage> stages;

  private final DoubleUnaryOperator inverse;

  private Normalizer(Function<ValueType, Stage> stages, DoubleUnaryOperator inverse) {
    this.stages = stages;
    this.inverse = inverse;
  }

  /** The feature's normalizer, or null if it has none. */
  static @Nullable Normalizer read(SpecReader spec, ValueType precision) {
    String text = spec.string(KEY, "").trim();
    if (text.isEmpty()) {
      return null;
    }
    NormalizerParameters parameters = new NormalizerParameters(spec, KEY, text, precision);
    String method = parameters.required("method");
    Normalizer normalizer;
    switch (method.toLowerCase(Locale.ROOT)) {
      case "log10":
        normalizer = log10(parameters.number("threshold", 1), parameters.number("default", 0));
        break;
      case "zscore":
        normalizer =
            scale(
                parameters.number("mean"),
                parameters.number("standard_deviation"),
                spec,
                "a standard_deviation of 0");
        break;
      case "minmax":
        double min = parameters.number("min");
        double range = precision.round(parameters.number("max") - min);
        normalizer = scale(min, Math.max(0, range), spec, "a max that is not above min");
        break;
      case "expression":
        normalizer =
            expression(
                Formula.read(spec, KEY, parameters.required("expr"), singletonList("x")),
                spec.featureName());
        break;
      default:
        if (!method.isEmpty()) {
          spec.rejectChoice(KEY, method, METHODS);
        }
        return null;
    }
    parameters.warnOfUnused();
    return normalizer;
  }

  /**
   * Returns a new stage for one thread. The stage computes in the type {@code arithmetic}, and its
   * input must have that type.
   */
  Stage newStage(ValueType arithmetic) {
    return stages.apply(arithmetic);
  }

  /**
   * Returns an input that the normalizer maps to about {@code result}. A formula cannot be
   * inverted, so for a formula this returns {@code result} itself.
   */
  double inputFor(double result) {
    return inverse.applyAsDouble(result);
  }

  private static Normalizer log10(double threshold, double otherwise) {
    DoubleUnaryOperator narrow = x -> x > threshold ? FloatLog10.of((float) x) : otherwise;
    DoubleUnaryOperator wide = x -> x > threshold ? StrictMath.log10(x) : otherwise;
    return new Normalizer(
        type -> each(type, type == ValueType.FLOAT ? narrow : wide), y -> StrictMath.pow(10, y));
  }

  private static Normalizer scale(double origin, double unit, SpecReader spec, String ifZero) {
    if (unit == 0) {
      spec.reject(KEY, "has " + ifZero);
    }
    return new Normalizer(
        type -> each(type, x -> type.round(type.round(x - origin) / unit)), y -> y * unit + origin);
  }

  private static Normalizer expression(Formula formula, String feature) {
    return new Normalizer(
        type -> {
          Evaluator evaluator = formula.newEvaluator(feature, Double.NaN);
          return (input, batch) -> evaluator.evaluate(batch, variable -> input);
        },
        y -> y);
  }

  private static Stage each(ValueType type, DoubleUnaryOperator function) {
    ColumnBuffer result = new ColumnBuffer();
    return (input, batch) -> {
      result.reset(type);
      for (int row = 0; row < input.rows(); row++) {
        for (int i = input.start(row); i < input.end(row); i++) {
          result.values().addDouble(function.applyAsDouble(input.values().doubleAt(i)));
        }
        result.endRow();
      }
      return result;
    };
  }
}
