package io.featuregen.core.operator;

import static java.util.Arrays.asList;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.kernel.EngineBatch;
import io.featuregen.core.kernel.EngineKernel;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.spec.Assumption;
import io.featuregen.core.spec.DialectKeys;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.stage.Output;

/** {@code overlap_feature}: how the terms of a query occur in a title. */
final class OverlapFeature implements EngineKernel {

  private enum Method {
    QUERY_COMMON_RATIO,
    TITLE_COMMON_RATIO,
    IS_CONTAIN,
    IS_EQUAL,
    INDEX_OF,
    PROXIMITY_MIN_COVER,
    PROXIMITY_MIN_DIST,
    PROXIMITY_MAX_DIST,
    PROXIMITY_AVG_DIST
  }

  private final Method method;
  private final Terms terms = new Terms();
  private int[] scratch = {};

  private OverlapFeature(Method method) {
    this.method = method;
  }

  static Definition define(SpecReader spec) {
    spec.require("method");
    if (spec.has(DialectKeys.WORD_JOINER)) {
      return DiscreteOverlap.define(spec);
    }
    Method method = spec.choice("method", Method.IS_CONTAIN);
    if (method.name().endsWith("_DIST")) {
      spec.assume(Assumption.PROXIMITY);
    }
    return new Definition(
        asList(Input.of(spec, "query", InputForm.TEXTS), Input.of(spec, "title", InputForm.TEXTS)),
        () -> new OverlapFeature(method),
        Output.score(spec).implicitDefault(method == Method.INDEX_OF ? "-1" : "0"));
  }

  @Override
  public void apply(EngineBatch batch, ColumnBuffer result) {
    terms.reset(batch.input(0), batch.input(1));
    result.reset(ValueType.DOUBLE);
    for (int row = 0; row < batch.rows(); row++) {
      if (terms.selectWithinLimit(row, batch)) {
        result.values().addDouble(score());
      }
      result.endRow();
    }
  }

  private double score() {
    switch (method) {
      case QUERY_COMMON_RATIO:
        return (double) terms.shared() / terms.queryLength;
      case TITLE_COMMON_RATIO:
        return (double) terms.shared() / terms.titleLength;
      case IS_CONTAIN:
        return terms.indexOfQuery() >= 0 ? 1 : 0;
      case IS_EQUAL:
        return terms.areEqual() ? 1 : 0;
      case INDEX_OF:
        return terms.indexOfQuery();
      case PROXIMITY_MIN_COVER:
        return terms.shared() < terms.queryLength ? 0 : shortestCover();
      case PROXIMITY_MIN_DIST:
      case PROXIMITY_MAX_DIST:
      case PROXIMITY_AVG_DIST:
        return distance();
    }
    throw new AssertionError(method);
  }

  /**
   * Returns the length of the shortest window of the title that holds every query term. The title
   * must hold all of them.
   */
  private int shortestCover() {
    scratch = Terms.cleared(scratch, terms.queryLength, 0);
    int lacking = 0;
    for (int i = 0; i < terms.queryLength; i++) {
      lacking += terms.query[i] == i ? 1 : 0;
    }
    int shortest = terms.titleLength;
    int left = 0;
    for (int right = 0; right < terms.titleLength; right++) {
      if (terms.title[right] >= 0 && scratch[terms.title[right]]++ == 0) {
        lacking--;
      }
      for (; lacking == 0; left++) {
        shortest = Math.min(shortest, right - left + 1);
        if (terms.title[left] >= 0 && --scratch[terms.title[left]] == 0) {
          lacking++;
        }
      }
    }
    return shortest;
  }

  /**
   * Returns the minimum, maximum or mean distance over all pairs of distinct query terms in the
   * title. The distance of a pair is that of its closest occurrences.
   */
  private double distance() {
    int min = Integer.MAX_VALUE;
    int max = 0;
    long sum = 0;
    long pairs = 0;
    for (int term = 0; term < terms.queryLength; term++) {
      if (terms.frequencies[term] > 0) {
        measureFrom(term);
        for (int other = 0; other < term; other++) {
          if (terms.frequencies[other] > 0) {
            min = Math.min(min, scratch[other]);
            max = Math.max(max, scratch[other]);
            sum += scratch[other];
            pairs++;
          }
        }
      }
    }
    if (pairs == 0) {
      return terms.titleLength + 1;
    }
    return method == Method.PROXIMITY_AVG_DIST
        ? (double) sum / pairs
        : method == Method.PROXIMITY_MIN_DIST ? min : max;
  }

  /** Fills the scratch array with each term's distance from {@code term} in the title. */
  private void measureFrom(int term) {
    scratch = Terms.cleared(scratch, terms.queryLength, Integer.MAX_VALUE);
    for (int direction = -1; direction <= 1; direction += 2) {
      int seen = -1;
      for (int i = 0; i < terms.titleLength; i++) {
        int current = terms.title[direction > 0 ? i : terms.titleLength - 1 - i];
        if (current == term) {
          seen = i;
        } else if (current >= 0 && seen >= 0) {
          scratch[current] = Math.min(scratch[current], i - seen);
        }
      }
    }
  }
}
