package io.featuregen.spark.fit;

import static java.util.Collections.emptyList;
import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.FgFeature;
import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.error.FgException;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.stage.SourceType;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.NumberParser;
import io.featuregen.core.text.NumberText;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Fits the normalizer, the default and the boundaries of one feature to its numbers. */
final class NumberFit {
  private final FitRequest request;
  private final Feature feature;
  private final FittedConfig config;
  private final List<String> outcomes = new ArrayList<>();

  NumberFit(FitRequest request, Feature feature, FittedConfig config) {
    this.request = request;
    this.feature = feature;
    this.config = config;
  }

  /**
   * Sets up the feature's keys for the pass over the data. If a normalizer or a default is fitted,
   * its statistics must not include the default. If only boundaries are fitted, the pass must see
   * every value that they will bin, including a missing number that pyfg takes for 0 once there are
   * boundaries.
   */
  void prepare(ObjectNode keys) {
    if (!request.oldNormalizer.isEmpty()) {
      keys.put("normalizer", request.oldNormalizer);
    }
    FittedConfig.removeBinner(keys);
    if (request.changesValues() && feature.postProcessing().valueType().isFloating()) {
      // NaN is no value, and unlike an absent key it also replaces an operator's implicit default.
      keys.put("default_value", "NaN");
    } else if (request.changesValues()) {
      keys.remove("default_value");
    } else {
      keys.putArray("boundaries").add(0);
    }
  }

  /**
   * Writes the fitted settings into the config, and returns a description of them.
   *
   * @param missing how many rows or steps had no value
   * @throws FgException if there is nothing to fit
   */
  String apply(Distribution observed, long missing, SourceType input) {
    if (observed.ranges().isEmpty() && fitsAnything()) {
      throw problem("it has no finite value in any row, so there is nothing to fit.");
    }
    DoubleUnaryOperator scale = fitNormalizer(observed);
    List<Float> defaults =
        request.center == null ? configuredDefaults(input) : fitDefault(observed, scale);
    if (request.oldBoundaries.length > 0) {
      config.setBoundaries(
          request.feature,
          IntStream.range(0, request.oldBoundaries.length)
              .mapToObj(i -> request.oldBoundaries[i])
              .collect(toList()));
      outcomes.add(request.oldBoundaries.length + 1 + " buckets, kept");
    } else if (request.buckets > 0) {
      Distribution binned = observed.map(scale);
      for (int i = 0; i < defaults.size() && missing > 0 && request.changesValues(); i++) {
        binned = binned.with(defaults.get(i), missing);
      }
      fitBoundaries(binned);
    }
    return String.join("; ", outcomes);
  }

  private boolean fitsAnything() {
    return (request.buckets > 0 && request.oldBoundaries.length == 0)
        || (request.center != null && request.oldDefault.isEmpty())
        || (request.scaling != null && request.oldNormalizer.isEmpty());
  }

  /**
   * Fits the normalizer, and returns the function that it applies to an observed value. The
   * function is the identity if no new normalizer is fitted.
   */
  private DoubleUnaryOperator fitNormalizer(Distribution observed) {
    if (request.scaling == null) {
      return DoubleUnaryOperator.identity();
    }
    if (!request.oldNormalizer.isEmpty()) {
      config.keysOf(request.feature).put("normalizer", request.oldNormalizer);
      outcomes.add("normalizer kept");
      return DoubleUnaryOperator.identity();
    }
    requireVariety(observed, "nothing to normalize");
    boolean zscore = request.scaling == FitRequest.Scaling.ZSCORE;
    float origin = zscore ? (float) observed.mean() : observed.min();
    float unit = zscore ? (float) observed.standardDeviation() : observed.max() - observed.min();
    String text =
        zscore
            ? "method=zscore,mean="
                + NumberText.of(origin)
                + ",standard_deviation="
                + NumberText.of(unit)
            : "method=minmax,min="
                + NumberText.of(origin)
                + ",max="
                + NumberText.of(observed.max());
    config.keysOf(request.feature).put("normalizer", text);
    outcomes.add(text);
    return value -> ((float) value - origin) / unit;
  }

  /**
   * Fits the default, and returns the numbers that a row without a value then gets. pyfg does not
   * normalize a default, so the mean or median is written already normalized.
   */
  private List<Float> fitDefault(Distribution observed, DoubleUnaryOperator scale) {
    String text = request.oldDefault;
    if (text.isEmpty()) {
      double center =
          scale.applyAsDouble(
              request.center == FitRequest.Center.MEAN ? observed.mean() : observed.median());
      text =
          feature.postProcessing().valueType().isInteger()
              ? String.valueOf(Math.round(center))
              : NumberText.of((float) center);
    }
    config.keysOf(request.feature).put("default_value", text);
    outcomes.add("default " + text + (request.oldDefault.isEmpty() ? "" : ", kept"));
    Double value = NumberParser.parseOrNull(text);
    return value == null
        ? emptyList()
        : Collections.nCopies(Math.max(1, FgFeature.of(feature).dimension()), value.floatValue());
  }

  /**
   * Returns the numbers that the boundaries will bin for a row without a value, under the config's
   * own default.
   */
  private List<Float> configuredDefaults(SourceType input) {
    ColumnBuffer row = feature.postProcessing().withoutBinner().defaultValue().row();
    if (row.isEmpty(0)) {
      return input == SourceType.NUMBER && feature.postProcessing().type().isSingle()
          ? singletonList(0f)
          : emptyList();
    }
    return IntStream.range(row.start(0), row.end(0))
        .mapToObj(i -> NumberParser.parseOrNull(NumberText.of(row.values(), i)))
        .filter(value -> value != null && Double.isFinite(value))
        .map(Double::floatValue)
        .collect(toList());
  }

  private void fitBoundaries(Distribution binned) {
    requireVariety(binned, "no boundaries to fit");
    List<Float> boundaries = Boundaries.of(binned, request.buckets);
    config.setBoundaries(request.feature, boundaries);
    outcomes.add(
        boundaries.size()
            + 1
            + " buckets"
            + (boundaries.size() + 1 < request.buckets ? ", one for each distinct value" : ""));
  }

  private void requireVariety(Distribution numbers, String lack) {
    if (numbers.min() >= numbers.max()) {
      throw problem(
          "it is constant, "
              + NumberText.of(numbers.min())
              + " in every row that has a value, so it has "
              + lack
              + ".");
    }
  }

  private FgException problem(String message) {
    return new FgException(Messages.about(request.feature) + message);
  }
}
