package io.featuregen.core.stage;

import static java.util.Arrays.asList;
import static java.util.Collections.singletonList;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.config.Choice;
import io.featuregen.core.config.Entry;
import io.featuregen.core.expr.Evaluator;
import io.featuregen.core.expr.Formula;
import io.featuregen.core.text.Names;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A feature's {@code normalizer}. Its parameters are kept in the precision of the values, so that
 * 0.1 minus a mean of 0.1 is exactly 0.
 */
final class Normalizer {
  private static final String KEY = "normalizer";
  private static final List<String> METHODS = asList("log10", "zscore", "minmax", "expression");

  private final Entry entry;
  private final ValueType precision;
  private final Map<String, String> parameters = new LinkedHashMap<>();

  private Normalizer(Entry entry, ValueType precision) {
    this.entry = entry;
    this.precision = precision;
  }

  /** Makes the stage for each thread, or is null if the feature has no normalizer. */
  static @Nullable Supplier<Stage> read(Entry entry, ValueType precision) {
    String text = entry.string(KEY, "").trim();
    if (text.isEmpty()) {
      return null;
    }
    Normalizer normalizer = new Normalizer(entry, precision);
    normalizer.split(text);
    Supplier<Stage> stages = normalizer.build();
    for (String unused : normalizer.parameters.keySet()) {
      entry.warn("the normalizer's parameter " + Names.quote(unused) + " is ignored.");
    }
    return stages;
  }

  /** Splits at commas outside parentheses, which a formula's calls may hold. */
  private void split(String text) {
    int depth = 0;
    int start = 0;
    for (int i = 0; i < text.length(); i++) {
      char character = text.charAt(i);
      depth += character == '(' ? 1 : character == ')' ? -1 : 0;
      if (character == ',' && depth <= 0) {
        addParameter(text.substring(start, i));
        start = i + 1;
      }
    }
    addParameter(text.substring(start));
  }

  private void addParameter(String pair) {
    int equals = pair.indexOf('=');
    if (equals > 0) {
      parameters.put(pair.substring(0, equals).trim(), pair.substring(equals + 1).trim());
    } else if (!pair.trim().isEmpty()) {
      entry.reject(KEY, "holds " + Names.quote(pair) + " where key=value belongs");
    }
  }

  private Supplier<Stage> build() {
    String method = required("method");
    switch (method.toLowerCase(Locale.ROOT)) {
      case "log10":
        return log10();
      case "zscore":
        return scale(number("mean"), number("standard_deviation"), "a standard_deviation of 0");
      case "minmax":
        double min = number("min");
        return scale(min, Math.max(0, narrow(number("max") - min)), "a max that is not above min");
      case "expression":
        return expression(Formula.read(entry, KEY, required("expr"), singletonList("x")));
      default:
        if (!method.isEmpty()) {
          entry.rejectChoice(KEY, method, METHODS);
        }
        parameters.clear();
        return each(x -> x);
    }
  }

  private Supplier<Stage> log10() {
    if (!parameters.containsKey("threshold") || !parameters.containsKey("default")) {
      entry.assume(Choice.BARE_LOG10);
    }
    parameters.putIfAbsent("threshold", "1");
    parameters.putIfAbsent("default", "0");
    double threshold = number("threshold");
    double otherwise = number("default");
    return each(x -> x > threshold ? Math.log10(x) : otherwise);
  }

  private Supplier<Stage> scale(double origin, double unit, String ifZero) {
    if (unit == 0) {
      entry.reject(KEY, "has " + ifZero);
    }
    return each(x -> narrow(x - origin) / unit);
  }

  private Supplier<Stage> expression(Formula formula) {
    String feature = entry.featureName();
    return () -> {
      Evaluator evaluator = formula.newEvaluator(feature, Double.NaN);
      return (input, batch) -> evaluator.evaluate(batch, variable -> input);
    };
  }

  private Supplier<Stage> each(DoubleUnaryOperator function) {
    return () -> {
      Column result = new Column();
      return (input, batch) -> {
        result.reset(precision);
        for (int row = 0; row < input.rows(); row++) {
          for (int i = input.start(row); i < input.end(row); i++) {
            result.values().addDouble(narrow(function.applyAsDouble(input.values().doubleAt(i))));
          }
          result.endRow();
        }
        return result;
      };
    };
  }

  private String required(String name) {
    String value = parameters.remove(name);
    if (value == null || value.isEmpty()) {
      entry.reject(KEY, "lacks the parameter " + Names.quote(name));
      return "";
    }
    return value;
  }

  private double number(String name) {
    String text = required(name);
    return text.isEmpty() ? Double.NaN : narrow(entry.numberIn(KEY, text));
  }

  private double narrow(double value) {
    return precision == ValueType.FLOAT ? (double) (float) value : value;
  }
}
